# Builds go to output/, with the package in a library of its own there.
LIBRARY := $(CURDIR)/output/library
USER_LIBRARIES := $(R_LIBS)
export R_LIBS := $(LIBRARY)$(if $(R_LIBS),:$(R_LIBS))
export R_MAKEVARS_USER ?= $(CURDIR)/tools/development.mk
# For the make that R runs. Exported from here, it would name a job server that R does not pass on.
JOBS := MAKEFLAGS=-j2

.NOTPARALLEL:
.PHONY: dependencies library install demo test document format lint check asan tsan bench clean

dependencies:
	@bash tools/dependencies.sh

# R's build rules do not track headers, hence --preclean.
library: dependencies
	@mkdir -p $(LIBRARY)
	$(JOBS) R CMD INSTALL --preclean --no-byte-compile --library=$(LIBRARY) .

install: dependencies
	$(JOBS) R_LIBS='$(USER_LIBRARIES)' bash tools/install.sh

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
	$(JOBS) bash tools/check.sh

# The tests under AddressSanitizer and UBSan.
asan: dependencies
	$(JOBS) bash tools/sanitize.sh address,undefined '$(FILTER)'

# The tests that start threads, under ThreadSanitizer.
tsan: dependencies
	$(JOBS) bash tools/sanitize.sh thread '$(or $(FILTER),engine-random|management|charter|tags|ccc)'

# BENCH=bench/projection.R runs one benchmark.
BENCH ?= $(filter-out bench/helpers.R,$(wildcard bench/*.R))
bench: library
	@for script in $(BENCH); do Rscript $$script || exit 1; done

clean:
	rm -rf output src/*.so src/*.o src/*/*.o
