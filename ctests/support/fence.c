#define _DEFAULT_SOURCE
#include "fence.h"

#include <sys/mman.h>
#include <unistd.h>

#include "check.h"

static fence_t fence(const void *data, size_t size, int side) {
  size_t page = (size_t)sysconf(_SC_PAGESIZE), room = (size + page - 1) / page * page;
  char *mapping = mmap(NULL, room + 2 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  CHECK(mapping != MAP_FAILED);
  CHECK(mprotect(mapping + page, room, PROT_READ | PROT_WRITE) == 0);
  fence_t result = {mapping + page + (side == FENCE_AFTER ? room - size : 0), mapping,
                    room + 2 * page};
  if (data) {
    memcpy(result.data, data, size);
    CHECK(mprotect(mapping + page, room, PROT_READ) == 0);
  }
  return result;
}

fence_t fence_new(size_t size, int side) { return fence(NULL, size, side); }

fence_t fence_copy(const void *data, size_t size, int side) { return fence(data, size, side); }

void fence_free(fence_t fence) { CHECK(munmap(fence.mapping, fence.mapped) == 0); }
