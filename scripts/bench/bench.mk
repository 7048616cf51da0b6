# make bench [ONLY='mesh ...'] [SIZES='100000 1000000 10000000'] [RUNS=3]
# Each NAME.py here is a suite, and each NAME.cpp a peer that suites can ask for. See frame.py.

SIZES ?= 100000 1000000
RUNS ?= 3
PEER_CXXFLAGS ?= -O3 -DNDEBUG

SUITES = $(filter-out frame,$(basename $(notdir $(sort $(wildcard scripts/bench/*.py)))))
CHOSEN_SUITES = $(or $(ONLY),$(SUITES))
UNKNOWN_SUITES = $(filter-out $(SUITES),$(CHOSEN_SUITES))

.PHONY: bench
bench:
	$(if $(UNKNOWN_SUITES),$(error no suite $(UNKNOWN_SUITES); ONLY takes $(SUITES)))
	@scripts/setup bench $(notdir $(wildcard $(CHOSEN_SUITES:%=scripts/packages/bench-%)))
	@$(AGAIN) -s all
	@/usr/bin/python3 -B scripts/bench/frame.py --build $(BUILD) --runs $(RUNS) --sizes $(SIZES) \
		-- $(CHOSEN_SUITES)

$(BUILD)/bench/%: scripts/bench/%.cpp
	@mkdir -p $(@D)
	$(CXX) -std=c++17 $(PEER_CXXFLAGS) -isystem /usr/include/eigen3 -o $@ $< -lmpfr -lgmp
