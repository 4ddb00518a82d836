// Short records. Include <prefixcode.hpp>, not this file.
#ifndef PREFIXCODE_RECORDS_HPP
#define PREFIXCODE_RECORDS_HPP

#include "code.hpp"

namespace prefixcode {



}  // namespace prefixcode

#endif
