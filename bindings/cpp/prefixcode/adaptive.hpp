// Adaptive coding. Include <prefixcode.hpp>, not this file.
#ifndef PREFIXCODE_ADAPTIVE_HPP
#define PREFIXCODE_ADAPTIVE_HPP

#include "base.hpp"

namespace prefixcode {



}  // namespace prefixcode

#endif
