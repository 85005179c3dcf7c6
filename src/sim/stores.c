#include "sim/stores.h"

#include <fnmatch.h>
#include <string.h>

/* The first pattern that fits a command's code names the setting that it is kept under. */
static const struct {
    const char *codes, *owner;
} owners[] = {
    {"PMPM", NULL},
    {"PMCT", NULL},
    {"PMAT", NULL},
    {"PMMA", NULL},
    {"PMU[1-6]", NULL},
    {"PMCB", "color-profile"},
    {"PMAF", "color-profile"},
    {"PMHL", "picture-mode"},
    {"PMLL", "picture-mode"},
    {"PM[AHSL][RYGCBMO]", "color-management"},
    {"PMCC", "color-temp"},
    {"PM[GO][RGB]", "color-temp"},
    {"PMGC", "gamma"},
    {"GP", "gamma"},
    {"PMD[RGB]", "gamma"},
    {"G[RGB]", "gamma"},
    {"PM[FRK][WRGB]", "gamma"},
    {"PMTL", "gamma"},
    {"PM*", "picture-mode"},
    {"GT", "picture-mode"},
    {"ISM[LRTB]", "mask"},
    {"IN[XY][RB]", "panel-alignment"},
    {"P[RB]", "panel-alignment"},
    {"ISMA", "lens-memory"},
    {"INPA", "lens-memory"},
    {"ISAS", "lens-memory"},
    {"INVS", "lens-memory"},
    {"INIS", "lens-memory"},
    {"INKV", "lens-memory"},
    {"INS[AC]", "lens-memory"},
    {"INN[SGA]", "lens-memory"},
};

static const struct setting *owner_of(const struct sim *sim, const struct setting *setting)
{
    const char *code = setting_row(setting->first, &sim->identity)->code;
    if (setting->first == sim->faults.named[FAULT_SHARED])
        return NULL;
    if (setting->first == sim->faults.named[FAULT_PER_MODE])
        return setting_named("picture-mode");
    for (size_t i = 0; i < COUNT_OF(owners); i++)
        if (fnmatch(owners[i].codes, code, 0) == 0)
            return owners[i].owner ? setting_named(owners[i].owner) : NULL;
    return NULL;
}

/* Before z1 a lens memory is only a position, and from then on mask and alignment are switches. */
static bool has_copies(const struct sim *sim, const struct setting *owner)
{
    if (has_word("lens-memory mask panel-alignment", owner->name) &&
        setting_is(owner, "lens-memory") != identity_is_from(&sim->identity, "z1"))
        return false;
    return setting_presence(owner, &sim->identity) != UNSUPPORTED;
}

struct store store_in_use(struct sim *sim, const struct setting *setting)
{
    struct store store = {""};
    while ((setting = owner_of(sim, setting))) {
        if (!has_copies(sim, setting))
            continue;
        struct value value = sim_get(sim, setting);
        size_t used = strlen(store.key);
        snprintf(store.key + used, sizeof store.key - used, "%.4s/", (const char *)value.data.data);
        /* A custom bank is shared by all the modes. */
        if (choice_is_custom(value_text(&value, &sim->identity).text))
            break;
    }
    return store;
}
