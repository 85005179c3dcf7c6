/* curve get, put, plot and make. */
#include "base/names.h"
#include "command/capture.h"
#include "command/change.h"
#include "command/target_curve.h"
#include "format/plot.h"
#include "format/store.h"

#include <stdlib.h>

static bool load(struct call *call, const char *path, struct curve *curve)
{
    if (call_awaits(call, path))
        return true;
    char *text = context_read(call->context, path, call->error);
    bool loaded = text && curve_parse(text, path, curve, call->error);
    free(text);
    return loaded;
}

static bool save(struct call *call, const char *path, const struct curve *curve)
{
    struct text text = {0};
    curve_write_csv(curve, &text);
    bool saved = context_write(call->context, path, &text, call->error);
    text_free(&text);
    return saved;
}

static bool read_tables(struct call *call, struct value tables[COLORS], struct curve *curve)
{
    if (!projector_require_on(call->projector, call->error) ||
        !capture_gamma_ready(call->projector, call->error))
        return false;
    for (size_t color = 0; color < COLORS; color++) {
        call->context->progress = phrase_of("reading the %s table", color_names[color]);
        if (!projector_read(call->projector, curve_setting(color), call_how(call), &tables[color],
                            call->error))
            return false;
        curve_from_table(curve, color, &tables[color]);
    }
    return true;
}

static bool is_curve(const struct curve *curve)
{
    for (size_t color = 0; color < COLORS; color++)
        for (size_t i = 0; i < GAMMA_POINTS; i++)
            if (curve->points[color][i] > GAMMA_TOP)
                return false;
    return true;
}

static bool fetch(struct call *call, struct curve *curve)
{
    struct value tables[COLORS];
    if (!read_tables(call, tables, curve))
        return false;
    if (!is_curve(curve))
        return fail(
            call->error, STATUS_UNEXPECTED,
            "these tables are not 256 entries from 0 to 1023; \"snapshot\" saves them as they are");
    if (setting_presence(curve_setting(0), call->identity) != SUPPORTED)
        notice(call->context, "the layout of this model's tables is unverified");
    return true;
}

static bool curve_get(struct call *call, const char *path)
{
    struct curve curve;
    return call_readable(call, curve_setting(0)->name) && call_will_save(call, path) &&
           (call_is_check(call, NEEDS_MODEL) || (fetch(call, &curve) && save(call, path, &curve)));
}

/* A curve file where the layout is confirmed; else a snapshot, which keeps the very bytes. */
static char *back_up(struct call *call, const struct value tables[COLORS], const struct curve *old)
{
    if (!is_curve(old) || setting_presence(curve_setting(0), call->identity) != SUPPORTED)
        return capture_tables(call, "curve", tables, COLORS);
    const struct reading *bank = projector_reading(call->projector, setting_named("gamma"));
    const struct choice *name = bank->value.row ? value_choice(&bank->value, call->identity) : NULL;
    char *path = store_dated_path(phrase_of("before-curve-%s", name ? name->name : "bank").text,
                                  "csv", call->error);
    if (path && save(call, path, old))
        return path;
    error_prefix(call->error, "nothing was changed, because no backup could be made: ");
    free(path);
    return NULL;
}

static bool write_tables(struct call *call, const struct curve *curve)
{
    struct value tables[COLORS];
    struct curve old;
    char *backup = NULL;
    bool ok = change_is_allowed(call) && read_tables(call, tables, &old);
    for (size_t color = 0; ok && color < COLORS; color++) {
        struct value table = curve_to_table(curve, color, tables[color].row);
        if (value_equal(&table, &tables[color])) /* each write wears the EEPROM */
            continue;
        call->context->progress =
            phrase_of("writing the %s table (%zu of 3)", color_names[color], color + 1);
        ok = (backup || (backup = back_up(call, tables, &old))) && change_value(call, &table);
    }
    if (backup)
        notice(call->context, "%sthe old tables are in %s", ok ? "written and verified; " : "",
               backup);
    else if (ok)
        notice(call->context, "the projector already has this curve");
    free(backup);
    return ok;
}

static bool curve_put(struct call *call, const char *path)
{
    struct curve curve;
    enum support support = setting_presence(curve_setting(0), call->identity);
    if (!load(call, path, &curve) || !call_readable(call, curve_setting(0)->name))
        return false;
    bool unconfirmed = support != SUPPORTED && call->identity->acquaintance != MODEL_ANY;
    if (unconfirmed && !call->force)
        return fail(call->error, STATUS_UNSUPPORTED,
                    UNCONFIRMED_TABLES " (--force writes it, after a backup)");
    call_asks(call, "Write this curve over the gamma bank in use?");
    if (call_is_check(call, NEEDS_MODEL))
        return true;
    if (unconfirmed)
        notice(call->context, "warning: " UNCONFIRMED_TABLES);
    return write_tables(call, &curve);
}

static void draw(struct context *context, const struct curve *curve, const struct curve *target)
{
    enum { WIDTH = 64, HEIGHT = 16 };
    struct plot plot;
    plot_init(&plot, WIDTH, HEIGHT);
    if (target)
        plot_line(&plot, target->points[0], PEN_TARGET);
    plot_curve(&plot, curve);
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
    struct curve curve, target;
    if (!target_curve(call, &target) ||
        !(path ? load(call, path, &curve) : call_readable(call, curve_setting(0)->name) != NULL))
        return false;
    if (call_is_check(call, path ? NEEDS_NOTHING : NEEDS_MODEL))
        return true;
    if (!path && !fetch(call, &curve))
        return false;
    draw(call->context, &curve, target_is_given(call) ? &target : NULL);
    return true;
}

static bool curve_make(struct call *call, const char *path)
{
    struct curve curve;
    if (!call->options[OPT_GAMMA] && !call->options[OPT_EOTF] && !call->options[OPT_MEASURED])
        return fail_usage(call->error,
                          "curve make needs --gamma G, or --eotf bt1886, srgb, pq or hlg");
    return target_curve(call, &curve) && call_will_save(call, path) &&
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
