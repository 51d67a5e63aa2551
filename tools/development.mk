# Compiler settings for builds made through the Makefile: R's own, without debug information
# (which doubles the compile time) or warnings about other packages' headers, and through ccache
# where it is installed.
CXX17FLAGS += -g0 $(patsubst -I%,-isystem %,$(CLINK_CPPFLAGS)) $(EXTRA_CXXFLAGS)
CXX17 := $(shell command -v ccache) $(CXX17)
