// Checks that print their place and end the test, and seeded random numbers.
#ifndef CHECK_H
#define CHECK_H

#include <prefixcode.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

#define CHECK(condition) check_equal(!!(condition), 1, #condition, __FILE__, __LINE__)
#define CHECK_EQ(actual, expected) \
  check_equal((uint64_t)(actual), (uint64_t)(expected), #actual, __FILE__, __LINE__)
#define CHECK_STATUS(call, expected) check_status(call, expected, #call, __FILE__, __LINE__)
#define CHECK_OK(call) check_status(call, CODE_OK, #call, __FILE__, __LINE__)
#define REFUSED(call) CHECK_STATUS(call, CODE_ERROR_ARGUMENT)

// Checks that `call` refuses NULL for each of its `count` pointers. Write pointer n of the call as
// ARG(n, pointer), which is NULL on turn n.
#define EACH_NULL(count, call) for (int turn = 0; turn < (count); turn++) REFUSED(call)
#define ARG(n, pointer) (turn == (n) ? NULL : (pointer))

// Runs the statement after it for each scheme. A failed check names the scheme.
#define FOR_EACH_SCHEME(scheme) \
  for (code_scheme_t scheme##_at = 0, scheme; (scheme = enter_scheme(scheme##_at)); scheme##_at++)

void check_equal(uint64_t actual, uint64_t expected, const char *what, const char *file, int line);
void check_status(code_status_t actual, code_status_t expected, const char *what, const char *file,
                  int line);
// Returns the scheme at `index`, or 0 past the last, and remembers it for the report of a failure.
code_scheme_t enter_scheme(size_t index);

// The same numbers on every run. For one thread only.
uint64_t random_below(uint64_t bound);
// Whether to keep the work small.
bool under_valgrind(void);

#endif
