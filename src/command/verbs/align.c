/* align. */
#include "base/names.h"
#include "base/number.h"
#include "command/capture.h"
#include "command/change.h"

#include <stdlib.h>

/* Puts the zones of the arguments into `table`. */
static bool read_zones(struct call *call, struct value *table)
{
    if ((call->count - 1) % 4)
        return fail_usage(call->error, "each zone is four numbers: ROW COLUMN H V");
    for (const char *const *zone = call->args + 1; zone < call->args + call->count; zone += 4) {
        int row, column, shift;
        if (!number_whole("the row", zone[0], 1, ALIGNMENT_SIDE, &row, call->error) ||
            !number_whole("the column", zone[1], 1, ALIGNMENT_SIDE, &column, call->error))
            return false;
        for (int axis = 0; axis < 2; axis++) {
            if (!number_whole("the shift", zone[2 + axis], -ALIGNMENT_LIMIT, ALIGNMENT_LIMIT,
                              &shift, call->error))
                return false;
            value_set_table_entry(table, alignment_index(row - 1, column - 1, axis), shift);
        }
    }
    return true;
}

bool verb_align(struct call *call)
{
    static const char *const colors[] = {"red", "blue"};
    const char *const *color = NAME_LOOKUP("alignment table", call->args[0], colors, call->error);
    if (!color)
        return false;
    const struct setting *setting = call_readable(call, phrase_of("alignment-%s", *color).text);
    struct value old, table = {.row = setting};
    if (!setting || !read_zones(call, &table))
        return false;
    call_asks(call, "Write the %s alignment table?", *color);
    if (call_is_check(call, NEEDS_MODEL))
        return true;

    if (!projector_read(call->projector, setting, call_how(call), &old, call->error))
        return false;
    table = old;
    if (!read_zones(call, &table) || value_equal(&table, &old))
        return value_equal(&table, &old);
    char *backup = capture_tables(call, "alignment", &old, 1);
    if (!backup)
        return false;
    bool written = change_value(call, &table);
    notice(call->context, "the old table is in %s", backup);
    free(backup);
    return written;
}
