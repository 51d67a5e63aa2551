# Compiler settings for builds made through the Makefile: R's own, without debug information
# (which doubles the compile time), and through ccache where it is installed.
CXX17FLAGS += -g0 -Wno-ignored-attributes -Wno-deprecated-declarations $(EXTRA_CXXFLAGS)
CXX17 := $(shell command -v ccache) $(CXX17)
