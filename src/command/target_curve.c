#include "command/target_curve.h"

#include "base/names.h"
#include "base/number.h"
#include "format/transfer.h"

#include <stdlib.h>

bool target_is_given(const struct call *call)
{
    for (enum option_id id = OPT_GAMMA; id <= OPT_MEASURED; id++)
        if (call->options[id])
            return true;
    return false;
}

static bool read_number(struct call *call, enum option_id id, double low, double high,
                        double *number)
{
    return !call->options[id] ||
           number_within(option_table[id].name, call->options[id], low, high, number, call->error);
}

static bool read_names(struct call *call, struct transfer *transfer)
{
    static const struct named {
        const char *name;
        int value;
    } eotfs[] = {{"bt1886", EOTF_BT1886}, {"srgb", EOTF_SRGB}, {"pq", EOTF_PQ}, {"hlg", EOTF_HLG}},
      levels[] = {{"standard", LEVEL_STANDARD},
                  {"auto", LEVEL_STANDARD},
                  {"enhanced", LEVEL_ENHANCED},
                  {"super-white", LEVEL_SUPER_WHITE}};
    const struct named *found;
    if (call->options[OPT_EOTF]) {
        if (call->options[OPT_GAMMA])
            return fail_usage(call->error, "give --gamma or --eotf, not both");
        if (!(found = NAME_LOOKUP("EOTF", call->options[OPT_EOTF], eotfs, call->error)))
            return false;
        transfer->eotf = (enum eotf)found->value;
    }
    if (call->options[OPT_INPUT_LEVEL]) {
        if (!(found =
                  NAME_LOOKUP("input level", call->options[OPT_INPUT_LEVEL], levels, call->error)))
            return false;
        transfer->level = (enum input_level)found->value;
    }
    return true;
}

static bool read_ramp(struct call *call, struct ramp *ramp)
{
    const char *path = call->options[OPT_MEASURED];
    char *text = context_read(call->context, path, call->error);
    bool read = text && ramp_parse(text, path, ramp, call->error);
    free(text);
    return read;
}

bool target_curve(struct call *call, struct curve *curve)
{
    struct transfer transfer = {.eotf = EOTF_POWER, .gamma = 2.2};
    struct ramp ramp = {0};
    if (!read_names(call, &transfer) || (call->options[OPT_MEASURED] && !read_ramp(call, &ramp)))
        return false;
    double white = ramp.count                  ? ramp.samples[ramp.count - 1].nits
                   : transfer.eotf == EOTF_HLG ? 1000
                                               : 100;
    transfer.black = ramp.samples[0].nits;
    transfer.peak = white;
    if (!read_number(call, OPT_GAMMA, 1, 4, &transfer.gamma) ||
        !read_number(call, OPT_BLACK, 0, 100, &transfer.black) ||
        !read_number(call, OPT_PEAK, 1, 10000, &transfer.peak) ||
        !read_number(call, OPT_SOURCE_PEAK, 100, 10000, &transfer.source_peak))
        return false;
    if (transfer.black >= transfer.peak)
        return fail_usage(call->error, "black (%g nits) must be below the peak (%g nits)",
                          transfer.black, transfer.peak);
    if (ramp.count && transfer.peak > white)
        return fail_usage(call->error, "--peak is above the %g nits that white measured", white);
    if (call->options[OPT_SOURCE_PEAK] && transfer.eotf != EOTF_PQ)
        return fail_usage(call->error, "--source-peak goes with --eotf pq");
    transfer_curve(&transfer, ramp.count ? &ramp : NULL, curve);
    return true;
}
