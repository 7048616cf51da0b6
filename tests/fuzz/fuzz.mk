# make fuzz [ONLY='ply text ...'] [FUZZ_SECONDS=60]
# Each folder of corpus/ is a target, and is fuzzed for that long under sanitizers. What a run
# learns stays in $(BUILD)/fuzz, as does an input that fails; once the fault is mended, add that
# input to corpus/, which `make test` replays.

FUZZ_CC ?= clang
FUZZ_SECONDS ?= 60
FUZZ_TARGETS = $(notdir $(patsubst %/,%,$(wildcard tests/fuzz/corpus/*/)))
CHOSEN_FUZZERS = $(or $(ONLY),$(FUZZ_TARGETS))

.PHONY: fuzz
fuzz:
	$(if $(filter-out $(FUZZ_TARGETS),$(ONLY)),$(error ONLY takes $(FUZZ_TARGETS)))
	@$(AGAIN) -s $(CHOSEN_FUZZERS:%=$(BUILD)/fuzz/fuzz-%) BUILD=$(BUILD)/fuzz CC=$(FUZZ_CC) \
		CFLAGS='-O1 -g -Wno-pass-failed' \
		SANITIZE='-fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all'
	@set -e; for target in $(CHOSEN_FUZZERS); do \
		found=$(BUILD)/fuzz/$$target; mkdir -p $$found; printf '%s: ' $$target; \
		$(BUILD)/fuzz/fuzz-$$target -max_total_time=$(FUZZ_SECONDS) -max_len=2048 -timeout=10 \
			-malloc_limit_mb=64 -artifact_prefix=$$found- $$found tests/fuzz/corpus/$$target \
			2>$$found.log || { tail -n 60 $$found.log; exit 1; }; \
		tail -n 1 $$found.log; \
	done

$(BUILD)/fuzz-%: tests/fuzz/fuzz.c tests/fuzz/exercise.h $(LIBRARY) \
		$(call objects,$(filter-out %/main.c,$(wildcard cmd/pc-read/*.c)))
	$(CC) $(PC_CPPFLAGS) $(PC_CFLAGS) $(CFLAGS) -fsanitize=fuzzer -DTARGET='"$*"' -o $@ \
		$< $(filter %.o,$^) $(LIBRARY) $(PC_LIBS)
