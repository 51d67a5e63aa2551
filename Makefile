# Builds go to output/, with the package in a library of its own there. Paths come from the shell,
# in quotes, because make itself cannot handle one with a space.
WITH_LIBRARY := R_LIBS="$$PWD/output/library$${R_LIBS:+:$$R_LIBS}"
# For the make that R runs. Exported from here, it would name a job server that R does not pass on.
JOBS := MAKEFLAGS=-j2
# tools/development.mk reads the user's own Makevars, and then adds to it.
COMPILE := $(JOBS) USER_MAKEVARS="$$(Rscript -e 'cat(tools::makevars_user())')" \
  R_MAKEVARS_USER="$$PWD/tools/development.mk" CCACHE_NOHASHDIR=true

.NOTPARALLEL:
.PHONY: dependencies library install demo test test-newest laws fuzz document format layers lint \
  check site portability asan tsan bench clean

dependencies:
	@bash tools/dependencies.sh

# Compiles and installs only what has changed.
library: dependencies
	@$(COMPILE) $(WITH_LIBRARY) Rscript tools/library.R output/library

# Into the user's own library, with the user's own compiler settings.
install: dependencies
	$(JOBS) bash tools/install.sh

demo: library
	$(WITH_LIBRARY) Rscript tools/demo.R

# FILTER=charter runs only the test files whose names match.
test: library
	@bash tools/dependencies.sh --tests
	$(WITH_LIBRARY) Rscript tools/test.R $(if $(FILTER),'$(FILTER)')

# The tests with CRAN's newest future, ggplot2 and parallelly, which are kept in output/newest.
test-newest: library
	@bash tools/dependencies.sh --tests
	$(JOBS) Rscript tools/newest-packages.R output/newest
	R_LIBS="$$PWD/output/library:$$PWD/output/newest$${R_LIBS:+:$$R_LIBS}" \
	  Rscript tools/test.R $(if $(FILTER),'$(FILTER)')

# The laws of tests/testthat/helper-laws*.R on many random cases, from the seed FIRST on.
laws: library
	@bash tools/dependencies.sh --tests
	$(WITH_LIBRARY) bash tools/laws.sh $(or $(FIRST),1) $(or $(CASES),2000)

# Rewrites the generated files: src/Makevars, RcppExports, NAMESPACE and man/.
document:
	$(WITH_LIBRARY) Rscript tools/document.R

format:
	clang-format -i $$(bash tools/cpp-files.sh)

# The part of the lint that keeps calls and includes pointing one way. It needs no build.
layers:
	@Rscript tools/lint-layers.R

lint: library
	@bash tools/dependencies.sh --development
	$(WITH_LIBRARY) bash tools/lint.sh

check:
	@bash tools/dependencies.sh --development
	$(COMPILE) WARNINGS_AS_ERRORS=true bash tools/check.sh

# The manual as a website, in output/site.
site: library
	@bash tools/dependencies.sh --site
	$(WITH_LIBRARY) Rscript tools/site.R

# The C++ under clang, mingw-w64 and an aarch64 compiler. OPTIMIZE=-fsyntax-only is quicker.
portability:
	@bash tools/dependencies.sh --portability
	bash tools/portability.sh $(OPTIMIZE)

# The tests under AddressSanitizer and UBSan.
asan: dependencies
	@bash tools/dependencies.sh --tests
	$(COMPILE) bash tools/sanitize.sh address,undefined '$(FILTER)'

# The readers on damaged files, under the same sanitizers. Each sample gets CASES mutations.
fuzz: dependencies
	@bash tools/dependencies.sh --tests
	$(COMPILE) HALIBUT_FUZZ_CASES=$(or $(CASES),300) bash tools/sanitize.sh address,undefined \
	  '$(or $(FILTER),fuzz)'

# The tests that start threads, under ThreadSanitizer.
THREADED_POLICIES := policy-(abm|bycatch|consult|custom|observation|psc|sharing|smoothing|tcey)
THREADED := simulation-random|$(THREADED_POLICIES)|charter|tags|ccc
tsan: dependencies
	$(COMPILE) bash tools/sanitize.sh thread '$(or $(FILTER),$(THREADED))'

# BENCH=bench/projection.R runs one benchmark.
BENCH ?= $(filter-out bench/helpers%,$(wildcard bench/*.R))
bench: library
	@for script in $(BENCH); do $(COMPILE) $(WITH_LIBRARY) Rscript $$script || exit 1; done

clean:
	rm -rf output src/*.so src/*.[od] src/*/*.[od]
