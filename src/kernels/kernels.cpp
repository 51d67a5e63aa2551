#include "kernels/kernels.h"

#include <stdexcept>

namespace halibut {

std::vector<const Kernels*> supported_kernels() {
  std::vector<const Kernels*> supported;
#ifdef HALIBUT_X86_KERNELS
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
    if (__builtin_cpu_supports("avx512f")) supported.push_back(&kAvx512Kernels);
    supported.push_back(&kAvx2Kernels);
  }
#endif
  supported.push_back(&kPortableKernels);
  return supported;
}

const Kernels& choose_kernels(const std::string& name) {
  for (const Kernels* kernels : supported_kernels()) {
    if (name == "auto" || name == kernels->name) return *kernels;
  }
  throw std::invalid_argument("This processor cannot run the kernel \"" + name + "\".");
}

}  // namespace halibut
