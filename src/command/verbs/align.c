/* align. */
#include "base/names.h"
#include "base/number.h"
#include "command/verb.h"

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

static bool write_zones(struct call *call, struct job *job, const struct setting *setting)
{
    struct item old = {setting};
    if (place_read_one(job, &(struct place){0}, &old, call_how(call)) != PLACE_DONE)
        return false;
    struct value table = old.value;

    if (!read_zones(call, &table) || value_equal(&table, &old.value))
        return value_equal(&table, &old.value);
    if (!back_up_items(job, "alignment", &old, 1))
        return false;
    bool written = place_write(job, &old.place, &table, INTENT_FINAL) == PLACE_DONE;
    notice(call->context, "the old table is in %s", job->backup_path);
    return written;
}

bool verb_align(struct call *call)
{
    static const char *const colors[] = {"red", "blue"};
    const char *const *color = NAME_LOOKUP("alignment table", call->args[0], colors, call->error);
    if (!color)
        return false;
    const struct setting *setting = call_readable(call, phrase_of("alignment-%s", *color).text);
    struct value table = {.row = setting};
    if (!setting || !read_zones(call, &table))
        return false;
    call_asks(call, "Write the %s alignment table?", *color);
    if (call_is_job_check(call))
        return true;
    struct job job = call_job(call, "align", JOB_CHANGING);
    return call_may_change(call) &&
           job_end(&job, job_begin(&job) && write_zones(call, &job, setting));
}
