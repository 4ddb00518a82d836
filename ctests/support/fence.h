// Buffers that touch an unmapped page, so that one byte too many is a crash.
#ifndef FENCE_H
#define FENCE_H

#include <stddef.h>

// Which end of the buffer touches the page.
enum { FENCE_AFTER, FENCE_BEFORE };

typedef struct {
  void *data;
  void *mapping;
  size_t mapped;
} fence_t;

fence_t fence_new(size_t size, int side);
// A copy of `data` that cannot be written.
fence_t fence_copy(const void *data, size_t size, int side);
void fence_free(fence_t fence);

#endif
