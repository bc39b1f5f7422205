# Normalizes data/*.csv as one data set, into out/. Run it with `make -j`.
# Each shard is fitted alone, the fits are merged, and the merged fit is applied to each shard.
NORMKIT ?= normkit
METHOD ?= -m zscore

SHARDS := $(notdir $(wildcard data/*.csv))
FITS := $(SHARDS:%.csv=fits/%.json)

all: $(SHARDS:%=out/%)

fits/%.json: data/%.csv | fits
	$(NORMKIT) normalize $< $(METHOD) --fit-only --save-params $@

fit.json: $(FITS)
	$(NORMKIT) normalize $(addprefix --params ,$^) --fit-only --save-params $@

out/%.csv: data/%.csv fit.json | out
	$(NORMKIT) normalize $< --params fit.json -o $@

fits out:
	mkdir -p $@

clean:
	rm -rf fits out fit.json

.PHONY: all clean
