#include "command/target_curve.h"

#include "base/names.h"
#include "base/number.h"
#include "color/fit.h"
#include "color/transfer.h"
#include "command/survey_output.h"
#include "format/light_text.h"
#include "format/readings/ramp.h"
#include "format/readings/survey_file.h"

#include <stdlib.h>

bool target_is_given(const struct call *call)
{
    for (enum option_id id = OPT_GAMMA; id <= OPT_WHITE; id++)
        if (call->options[id])
            return true;
    return false;
}

static bool read_number(const char *const *options, enum option_id id, double low, double high,
                        double *number, struct error *error)
{
    return !options[id] ||
           number_within(option_table[id].name,
                         number_without(options[id], id == OPT_GAMMA ? "" : UNITS_OF_LIGHT).text,
                         low, high, number, error);
}

static bool read_transfer(const char *const *options, struct transfer *transfer,
                          struct error *error)
{
    if (options[OPT_EOTF] && options[OPT_GAMMA])
        return fail_usage(error, "give --gamma or --eotf, not both");
    if (options[OPT_GAMMA])
        *transfer = (struct transfer){EOTF_POWER, .level = transfer->level};
    if (options[OPT_EOTF]) {
        const char *const *name = name_lookup("EOTF", options[OPT_EOTF], eotf_names + 1, EOTFS - 1,
                                              sizeof *eotf_names, error);
        if (!name)
            return false;
        *transfer = (struct transfer){(enum eotf)(name - eotf_names), STRAIGHT_GAMMA,
                                      .level = transfer->level};
    }
    if (options[OPT_SOURCE_PEAK] && transfer->eotf != EOTF_PQ)
        return fail_usage(error, "--source-peak goes with --eotf pq");
    if (options[OPT_SOURCE_BLACK] && transfer->eotf != EOTF_PQ)
        return fail_usage(error, "--source-black goes with --eotf pq");
    return read_number(options, OPT_SOURCE_BLACK, 0, 1, &transfer->source_black, error) &&
           read_number(options, OPT_GAMMA, 1, 4, &transfer->gamma, error) &&
           read_number(options, OPT_SOURCE_PEAK, 100, 10000, &transfer->source_peak, error);
}

bool target_aim(const char *const *options, struct aim *aim, struct error *error)
{
    return read_transfer(options, &aim->transfer, error) &&
           (!options[OPT_WHITE] || white_parse(options[OPT_WHITE], &aim->white, error)) &&
           (!options[OPT_GAMUT] ||
            (aim->gamut = NAME_LOOKUP("gamut", options[OPT_GAMUT], gamuts, error)));
}

static bool read_level(struct call *call, enum input_level *level)
{
    const char *typed = call->options[OPT_INPUT_LEVEL];
    const char *const *name =
        !typed || name_equal(typed, "auto")
            ? input_level_names
            : NAME_LOOKUP("input level", typed, input_level_names, call->error);
    *level = name ? (enum input_level)(name - input_level_names) : LEVEL_STANDARD;
    return name != NULL;
}

/* What --measured names. A file with colours in it gives a survey, as well as the ramp of its
 * greys. */
struct measured {
    struct ramp ramp;
    struct survey survey;
};

static bool ramp_of_survey(struct measured *measured, const char *path, struct error *error)
{
    struct survey greys = {0};
    struct ramp *ramp = &measured->ramp;
    survey_greys(&measured->survey, &greys);
    bool ok = greys.count <= RAMP_MAX || fail_usage(error, "a ramp has at most %d rows", RAMP_MAX);
    for (; ok && ramp->count < greys.count; ramp->count++)
        ramp->samples[ramp->count] =
            (struct sample){greys.items[ramp->count].patch.of[0],
                            GREATER(light_nits(greys.items[ramp->count].light), 0)};
    survey_free(&greys);
    if (ok && ramp_check(ramp, error))
        return true;
    error_prefix(error, "%s: ", path);
    return false;
}

static bool read_measured(struct call *call, struct measured *measured)
{
    const char *path = call->options[OPT_MEASURED];
    char *text = context_read(call->context, path, call->error);
    bool read =
        text && (survey_is_in(text) ? survey_parse(text, path, &measured->survey, call->error) &&
                                          ramp_of_survey(measured, path, call->error)
                                    : ramp_parse(text, path, &measured->ramp, call->error));
    free(text);
    warn_of_survey(call, path, &measured->survey);
    return read;
}

static bool read_luminances(struct call *call, const struct ramp *ramp, struct transfer *transfer)
{
    double white = ramp->count                  ? ramp->samples[ramp->count - 1].nits
                   : transfer->eotf == EOTF_HLG ? 1000
                                                : 100;
    transfer->black = ramp->samples[0].nits;
    transfer->peak = white;
    if (!read_number(call->options, OPT_BLACK, 0, 100, &transfer->black, call->error) ||
        !read_number(call->options, OPT_PEAK, 1, 10000, &transfer->peak, call->error))
        return false;
    if (transfer->black >= transfer->peak)
        return fail_usage(call->error, "black (%g nits) must be below the peak (%g nits)",
                          transfer->black, transfer->peak);
    return !ramp->count || transfer->peak <= white ||
           fail_usage(call->error, "--peak is above the %g nits that white measured", white);
}

static bool fit_each_color(struct call *call, const struct survey *survey, struct curve *curve)
{
    const struct transfer *transfer = &survey->aim.transfer;
    struct curve straight;
    struct fit fit = {&straight, .black = transfer->black, .peak = transfer->peak};
    curve_straight(&straight, transfer->level);
    if (!fit_primaries(survey, &fit.primaries) && !call->check)
        notice(call->context, "the file has no red, green and blue, so BT.709's are assumed; "
                              "\"measure --gamut\" gives a closer white");
    return fit_curve(survey, &fit, curve) ||
           fail_usage(call->error, "%s: one of the colours does not rise along the grey scale",
                      call->options[OPT_MEASURED]);
}

bool target_curve(struct call *call, struct curve *curve, enum input_level *level)
{
    const char *path = call->options[OPT_MEASURED];
    struct measured measured = {0};
    struct aim aim = {{.eotf = EOTF_POWER, .gamma = STRAIGHT_GAMMA}, D65};
    bool awaited = path && call_awaits(call, path),
         ok = !path || awaited || read_measured(call, &measured);
    if (measured.survey.count)
        aim = measured.survey.aim;
    ok = ok && read_level(call, &aim.transfer.level) &&
         target_aim(call->options, &aim, call->error) &&
         read_luminances(call, &measured.ramp, &aim.transfer);
    *level = aim.transfer.level;
    measured.survey.aim = aim;
    if (ok && measured.survey.count)
        ok = fit_each_color(call, &measured.survey, curve);
    else if (ok && call->options[OPT_WHITE] && !awaited)
        ok = fail_usage(call->error, "--white needs --measured with a file that has X, Y and Z");
    else if (ok)
        transfer_curve(&aim.transfer, measured.ramp.count ? &measured.ramp : NULL, curve);
    survey_free(&measured.survey);
    return ok;
}
