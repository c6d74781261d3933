#pragma once

// The body of a function that calls the best version of a Highway `kernel` for this processor.
#define GEPP_DISPATCH(kernel, ...) \
  HWY_EXPORT(kernel);              \
  return HWY_DYNAMIC_DISPATCH(kernel)(__VA_ARGS__)
