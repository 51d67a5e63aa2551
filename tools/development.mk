# Compiler settings for development builds. R reads this file in place of the user's Makevars, so
# that is read first. The guard is for a user whose R_MAKEVARS_USER already names this file.
ifndef DEVELOPMENT_SETTINGS
DEVELOPMENT_SETTINGS := true
nothing :=
-include $(subst $(nothing) ,\ ,$(USER_MAKEVARS))

# Debug information doubles the compile time. Warnings about other packages' headers are not ours.
CXX17FLAGS += -g0 $(patsubst -I%,-isystem %,$(CLINK_CPPFLAGS)) $(EXTRA_CXXFLAGS)

# RcppExports.cpp is generated, and casts function types as R's registration requires.
ifdef WARNINGS_AS_ERRORS
CXX17FLAGS += $(if $(filter RcppExports.o,$@),,-Wall -Wextra -Wpedantic -Wshadow -Werror)
endif

CXX17 := $(if $(findstring ccache,$(CXX17)),,$(shell command -v ccache)) $(CXX17)

# R's build rules do not track headers, so the compiler lists them beside each object. With -MP, a
# header that is gone is no error. The empty recipe keeps R's own rule from rewriting the lists.
CXX17FLAGS += -MMD -MP
HEADER_LISTS := $(wildcard $(OBJECTS:.o=.d))
$(HEADER_LISTS): ;
-include $(HEADER_LISTS)

# tools/library.R throws its objects away when this output changes.
.PHONY: settings
settings:
	$(info $(CXX17) $(CXX17STD) $(ALL_CPPFLAGS) $(PKG_CXXFLAGS) $(CXX17PICFLAGS) $(CXX17FLAGS))
	$(info $(SHLIB_CXX17LD) $(SHLIB_CXX17LDFLAGS) $(LDFLAGS) $(PKG_LIBS))
	@$(CXX17) --version
endif
