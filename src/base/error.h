/* A failure: its exit code, and a message that gives the cause and the way on. */
#ifndef DILA_BASE_ERROR_H
#define DILA_BASE_ERROR_H

#include "base/base.h"

enum status {
    STATUS_OK = 0,
    STATUS_UNEXPECTED = 1,
    STATUS_USAGE = 2,
    STATUS_CONNECT = 3,
    STATUS_SILENT = 4,
    STATUS_UNSUPPORTED = 5,
    STATUS_CANCELLED = 130,
};

struct error {
    enum status status;
    char text[640];
    bool doctor_helps; /* whoever shows it may point to "dila doctor" */
};

void error_set(struct error *error, enum status status, const char *format, ...) PRINTF_LIKE(3, 4);
void error_append(struct error *error, const char *format, ...) PRINTF_LIKE(2, 3);
void error_prefix(struct error *error, const char *format, ...) PRINTF_LIKE(2, 3);
/* Adds a whole sentence, and ends the one before it. */
void error_advise(struct error *error, const char *sentence);

/* These are false, so that a function can `return fail(...)`. */
#define fail(...) (error_set(__VA_ARGS__), false)
#define fail_usage(error, ...) fail(error, STATUS_USAGE, __VA_ARGS__)
#define fail_cancelled(error) fail(error, STATUS_CANCELLED, "cancelled")
/* Puts a file's name and line before an error that is already set. */
#define fail_at(error, file, line) (error_prefix(error, "%s:%zu: ", file, (size_t)(line)), false)

/* The text as a person is shown it. */
struct error error_shown(const struct error *error);

#endif
