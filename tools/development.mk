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
endif
