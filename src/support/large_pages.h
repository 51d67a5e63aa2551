// A hint to the system about memory that is about to be filled.
#ifndef HALIBUT_SUPPORT_LARGE_PAGES_H
#define HALIBUT_SUPPORT_LARGE_PAGES_H

#include <cstddef>
#include <memory>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace halibut {

// Touching new memory 4 kB at a time can cost as much as the projection that fills it, above all
// in a virtual machine. Linux gives 2 MB pages on request; a refusal does no harm.
inline void prefer_large_pages([[maybe_unused]] void* memory, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t kPage = std::size_t{1} << 21U;
  if (std::align(kPage, kPage, memory, bytes) != nullptr) {
    madvise(memory, bytes - bytes % kPage, MADV_HUGEPAGE);
  }
#endif
}

}  // namespace halibut

#endif  // HALIBUT_SUPPORT_LARGE_PAGES_H
