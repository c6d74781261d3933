#pragma once

#include <cstdlib>
#include <string>

namespace gepp::cli {

/// Passes --threads on to the BLAS, which reads it when the first spectrum loads it.
inline void limit_blas_threads(int threads) {
  if (threads == 0) return;
  for (const char* name : {"OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS"}) {
    setenv(name, std::to_string(threads).c_str(), 1);
  }
}

}  // namespace gepp::cli
