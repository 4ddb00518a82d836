// Arrays in one call. Include <prefixcode.hpp>, not this file.
#ifndef PREFIXCODE_COMPRESS_HPP
#define PREFIXCODE_COMPRESS_HPP

#include "base.hpp"

namespace prefixcode {



}  // namespace prefixcode

#endif
