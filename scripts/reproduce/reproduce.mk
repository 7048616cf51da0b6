# make reproduce [ONLY='meshless shape curves dbs onion'] [PC_DATA=FOLDER] [PICTURE_SIZE=W,H]
# Each paper_NAME.py here redoes one paper's tables and figures. See lab.py.

.PHONY: reproduce
reproduce:
	@scripts/setup reproduce >&2
	@$(AGAIN) -s all
	@PYTHONPATH=scripts/bench /usr/bin/python3 -B scripts/reproduce/lab.py \
		$(PICTURE_SIZE:%=--picture-size %) $(BUILD) $(ONLY)
