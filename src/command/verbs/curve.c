/* curve get, put, plot and make. */
#include "base/names.h"
#include "chart/plot.h"
#include "command/target_curve.h"
#include "format/endings.h"
#include "format/store.h"
#include "format/textfile.h"
#include "job/tables.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static bool load(struct call *call, const char *path, struct curve_file *file)
{
    if (call_awaits(call, path))
        return true;
    struct stat about;
    struct text bytes = {0};
    const bool profile = stat(path, &about) == 0 && S_ISREG(about.st_mode) &&
                         textfile_read_bytes(path, &bytes, call->error) &&
                         bytes_are_icc_profile(&bytes),
               parsed = profile && curve_parse_profile(&bytes, path, file, call->error);
    text_free(&bytes);
    if (profile)
        return parsed;
    char *text = context_read(call->context, path, call->error);
    bool loaded = text && curve_parse(text, path, file, call->error);
    free(text);
    return loaded;
}

static bool save(struct call *call, const char *path, const struct curve *curve)
{
    struct text text = {0};
    curve_write(curve, path, &text);
    bool saved = context_write(call->context, path, &text, call->error);
    text_free(&text);
    return saved;
}

static bool fetch(struct call *call, struct curve *curve)
{
    struct job job = call_job(call, "curve get", JOB_READING);
    struct tables tables;
    if (!job_end(&job, job_begin(&job) && tables_read(&job, call_how(call), &tables) == PLACE_DONE))
        return false;
    *curve = tables.curve;
    if (!curve_is_in_range(curve))
        return fail(
            call->error, STATUS_UNEXPECTED,
            "these tables are not 256 entries from 0 to 1023; \"snapshot\" saves them as they are");
    if (!setting_layout_is_known(curve_setting(0), call->identity))
        notice(call->context, "the layout of this model's tables is unverified");
    return true;
}

static bool curve_get(struct call *call, const char *path)
{
    struct curve curve;
    return call_readable(call, curve_setting(0)->name) &&
           ending_check_output(path, CURVE_ENDINGS, call->error) && call_will_save(call, path) &&
           (call_is_job_check(call) || (fetch(call, &curve) && save(call, path, &curve)));
}

/* A curve file, if curve put would take it back; else a snapshot, which keeps the very bytes. */
static char *back_up(struct call *call, struct job *job, const struct tables *old, level_set in_use)
{
    if (!curve_is_in_range(&old->curve) || curve_looks_eight_bit(&old->curve) ||
        !setting_layout_is_known(curve_setting(0), call->identity) ||
        !(curve_levels(&old->curve) & in_use))
        return back_up_items(job, "curve", old->colors, COLORS) ? duplicate(job->backup_path)
                                                                : NULL;
    const char *bank = place_selection(&old->colors[0].place, setting_named("gamma"));
    char *path = job_backup_path(
        job, phrase_of("curve-%s", bank && choice_is_custom(bank) ? bank : "bank").text, "csv");
    if (path && save(call, path, &old->curve))
        return path;
    error_prefix(call->error, "nothing was changed, because no backup could be made: ");
    store_abandon(path);
    return NULL;
}

/* `in_use` gets the projector's input level, or all of them if it does not tell. */
static bool check_level(struct call *call, struct job *job, const struct curve_file *file,
                        level_set *in_use)
{
    enum input_level level = LEVEL_STANDARD;
    enum read_result result = tables_input_level(job, &level);
    *in_use = result == READ_VALUE ? 1U << level : ANY_LEVEL;
    if (result == READ_LOST || file->levels & *in_use)
        return result != READ_LOST;
    struct phrase made_for = {""};
    for (enum input_level other = 0; other < INPUT_LEVELS; other++)
        if (file->levels >> other & 1)
            made_for = phrase_of("%s%s%s", made_for.text, *made_for.text ? " or " : "",
                                 input_level_names[other]);
    const struct value *told =
        &projector_reading(call->projector, setting_named("input-level"))->value;
    error_set(call->error, STATUS_USAGE,
              "%s that it is for input-level %s, and the projector's is %s, so black or white "
              "would be wrong",
              file->states_level ? "the file says" : "the curve's shape shows", made_for.text,
              value_text(told, call->identity).text);
    if (call->force)
        caution(call->context, "%s", call->error->text);
    error_append(call->error, "; make it with --input-level %s (--force writes it anyway)",
                 input_level_names[level]);
    return call->force;
}

/* All three colours or none: the job puts back what is not committed. */
static bool write_tables(struct call *call, struct job *job, const struct curve_file *file)
{
    const struct curve *curve = &file->curve;
    level_set in_use;
    struct tables old;
    if (tables_read(job, call_how(call), &old) != PLACE_DONE)
        return false;
    if (memcmp(old.curve.points, curve->points, sizeof curve->points) == 0) {
        notice(call->context, "the projector already has this curve");
        return true;
    }
    char *backup = check_level(call, job, file, &in_use) ? back_up(call, job, &old, in_use) : NULL;
    if (!backup)
        return false;
    progress_plan(job->progress, COLORS, loop_now(call->projector->loop));
    bool ok = tables_write(job, &old, curve) == PLACE_DONE;
    if (ok)
        job_commit(job);
    notice(call->context, "%sthe old tables are in %s", ok ? "written and verified; " : "", backup);
    free(backup);
    return ok;
}

static bool curve_put(struct call *call, const char *path)
{
    struct curve_file file = {0};
    if (!load(call, path, &file) || !call_readable(call, curve_setting(0)->name))
        return false;
    if (curve_looks_eight_bit(&file.curve) && !call->force)
        return fail_usage(call->error,
                          "%s is probably on a scale of 255, which would leave white at 5 %% of "
                          "its light; a table goes up to 1023 (--force writes it as it stands)",
                          path);
    bool unconfirmed = !setting_layout_is_known(curve_setting(0), call->identity);
    if (unconfirmed && !call->force)
        return fail(call->error, STATUS_UNSUPPORTED,
                    UNCONFIRMED_TABLES " (--force writes it, after a backup)");
    call_asks(call, "Write this curve over the gamma bank in use?");
    if (call_is_job_check(call))
        return true;
    if (unconfirmed)
        caution(call->context, UNCONFIRMED_TABLES);
    struct job job = call_job(call, "curve put", JOB_CHANGING);
    return call_may_change(call) &&
           job_end(&job, job_begin(&job) && write_tables(call, &job, &file));
}

static void draw(struct context *context, const struct curve *curve, const struct curve *target)
{
    enum { WIDTH = 64, HEIGHT = 16 };
    struct plot plot;
    plot_init(&plot, WIDTH, HEIGHT, PLOT_TABLE);
    if (target)
        plot_target(&plot, target, LEVEL_STANDARD);
    plot_curve(&plot, curve, LEVEL_STANDARD);
    for (int row = 0; row < HEIGHT; row++) {
        struct text line = {0};
        text_printf(&line, "%4s %s",
                    row == 0            ? "1023"
                    : row == HEIGHT - 1 ? "0"
                                        : "",
                    context->unicode ? "│" : "|");
        for (int column = 0; column < WIDTH; column++)
            text_printf(&line, "%s", plot_glyph(&plot.cells[row][column], context->unicode).text);
        say(context, "%s", line.data);
        text_free(&line);
    }
    say(context, "      0%*s", WIDTH - 1, "255");
}

static bool curve_plot(struct call *call, const char *path)
{
    struct curve_file file;
    struct curve target;
    enum input_level level;
    if (!target_curve(call, &target, &level) ||
        !(path ? load(call, path, &file) : call_readable(call, curve_setting(0)->name) != NULL))
        return false;
    if (path ? call_is_check(call, NEEDS_NOTHING) : call_is_job_check(call))
        return true;
    if (!path && !fetch(call, &file.curve))
        return false;
    draw(call->context, &file.curve, target_is_given(call) ? &target : NULL);
    return true;
}

static bool curve_make(struct call *call, const char *path)
{
    struct curve curve;
    enum input_level level;
    if (!call->options[OPT_GAMMA] && !call->options[OPT_EOTF] && !call->options[OPT_MEASURED])
        return fail_usage(call->error,
                          "curve make needs --gamma G, or --eotf bt1886, srgb, pq or hlg");
    return target_curve(call, &curve, &level) &&
           ending_check_output(path, CURVE_ENDINGS, call->error) && call_will_save(call, path) &&
           (call_is_check(call, NEEDS_NOTHING) || save(call, path, &curve));
}

bool verb_curve(struct call *call)
{
    static const struct action {
        const char *name;
        bool (*run)(struct call *call, const char *path);
        bool needs_file, takes_target;
    } actions[] = {{"get", curve_get, true, false},
                   {"put", curve_put, true, false},
                   {"plot", curve_plot, false, true},
                   {"make", curve_make, true, true}};
    const struct action *action = NAME_LOOKUP("curve command", call->args[0], actions, call->error);
    if (!action)
        return false;
    if (action->needs_file && call->count < 2)
        return fail_usage(call->error, "usage: curve %s FILE", action->name);
    if (!action->takes_target && target_is_given(call))
        return fail_usage(call->error, "a target curve goes with curve make or curve plot");
    return action->run(call, call->count > 1 ? call->args[1] : NULL);
}
