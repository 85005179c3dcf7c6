/* Results as JSON. */
#ifndef DILA_COMMAND_JSON_H
#define DILA_COMMAND_JSON_H

#include "command/context.h"

#include <cJSON.h>

/* A number for a number, a list for a table, else a string. NULL is null. */
cJSON *json_of_value(const struct value *value, const struct identity *identity);
/* Prints it on one line, and frees it. */
void say_json(struct context *context, cJSON *json);

#endif
