// Tables in the caller's memory. Include <prefixcode.hpp>, not this file.
#ifndef PREFIXCODE_FLAT_HPP
#define PREFIXCODE_FLAT_HPP

#include "code.hpp"

namespace prefixcode {



}  // namespace prefixcode

#endif
