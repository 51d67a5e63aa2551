# Builds go to output/, with the package in a library of its own there.
LIBRARY := $(CURDIR)/output/library
export R_LIBS := $(LIBRARY)$(if $(R_LIBS),:$(R_LIBS))
export MAKEFLAGS := -j2
export R_MAKEVARS_USER ?= $(CURDIR)/tools/development.mk

.NOTPARALLEL:
.PHONY: dependencies library install demo test document format lint check bench clean

dependencies:
	@bash tools/dependencies.sh

# R's build rules do not track headers, hence --preclean.
library: dependencies
	@mkdir -p $(LIBRARY)
	R CMD INSTALL --preclean --no-byte-compile --library=$(LIBRARY) .

# Into the user's own R library.
install: dependencies
	env -u R_LIBS R CMD INSTALL --preclean .

demo: library
	Rscript tools/demo.R

# FILTER=charter runs only the test files whose names match.
test: library
	Rscript tools/test.R $(FILTER)

# Rewrites the generated files: src/Makevars, RcppExports, NAMESPACE and man/.
document:
	Rscript tools/document.R

format:
	clang-format -i $$(bash tools/cpp-files.sh)

lint: library
	@bash tools/dependencies.sh --development
	bash tools/lint.sh

check:
	@bash tools/dependencies.sh --development
	bash tools/check.sh

# BENCH=bench/projection.R runs one benchmark.
BENCH ?= $(filter-out bench/helpers.R,$(wildcard bench/*.R))
bench: library
	@for script in $(BENCH); do Rscript $$script || exit 1; done

clean:
	rm -rf output src/*.so src/*.o src/*/*.o
