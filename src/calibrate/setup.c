#include "calibrate/setup.h"

#include "catalog/rule.h"

#include <stdio.h>
#include <string.h>

struct finding *findings_add(struct findings *findings, enum finding_kind kind, const char *format,
                             ...)
{
    findings->count += findings->count < COUNT_OF(findings->of);
    struct finding *finding = &findings->of[findings->count - 1];
    va_list args;
    *finding = (struct finding){kind};
    va_start(args, format);
    vsnprintf(finding->text.text, sizeof finding->text.text, format, args);
    va_end(args);
    return finding;
}

const struct finding *findings_find(const struct findings *findings, enum finding_kind kind,
                                    const char *name)
{
    for (const struct finding *at = findings->of; at < findings->of + findings->count; at++)
        if (at->kind == kind && at->setting == setting_named(name))
            return at;
    return NULL;
}

const char *finding_word(enum finding_kind kind)
{
    static const char *const words[] = {"ok", "note", "hold", "set", "stop"};
    return words[kind];
}

static void is_about(struct finding *finding, const char *name, const char *value)
{
    finding->setting = setting_named(name);
    snprintf(finding->value, sizeof finding->value, "%s", value);
}

/* Empty unless it is confirmed, and in words that the catalogue knows. */
static struct phrase told(const struct setup *setup, const char *name)
{
    const struct identity *identity = &setup->projector->identity;
    const struct reading *reading = projector_reading(setup->projector, setting_named(name));
    return reading->certainty == VALUE_CONFIRMED && (reading->value.row->type == TYPE_NUMBER ||
                                                     value_choice(&reading->value, identity))
               ? value_text(&reading->value, identity)
               : (struct phrase){""};
}

/* Those of the space-separated values that the model has, with commas between. */
static struct phrase those_on_model(const struct setup *setup, const char *name, const char *values)
{
    const struct setting *row = projector_row(setup->projector, setting_named(name));
    struct phrase found = {""};
    for (const struct choice *choice = NULL;
         (choice = choice_after(row, &setup->projector->identity, choice));)
        if (has_word(values, choice->name))
            found = phrase_of("%s%s%s", found.text, *found.text ? ", " : "", choice->name);
    return found;
}

bool setup_uses_tables(const struct setup *setup)
{
    const struct identity *identity = &setup->projector->identity;
    const struct setting *table = setting_named("gamma-table-red");
    return setting_is_offered(table, identity) &&
           (setup->force || !rule_value(RULE_SPOILS, table->name, identity));
}

bool setup_signal_is_wrong(const struct setup *setup)
{
    const enum eotf eotf = setup->aim.transfer.eotf;
    const struct phrase kind = told(setup, "hdr");
    return *kind.text && !has_word(eotf == EOTF_PQ    ? "smpte-st-2084 hdr10+ hdr"
                                   : eotf == EOTF_HLG ? "hybrid-log hdr"
                                                      : "sdr none",
                                   kind.text);
}

static void check_signal(const struct setup *setup, struct findings *findings)
{
    const struct aim *aim = &setup->aim;
    const struct phrase kind = told(setup, "hdr"), colors = told(setup, "colorimetry");
    const char *wanted = aim->transfer.eotf == EOTF_PQ    ? "PQ"
                         : aim->transfer.eotf == EOTF_HLG ? "HLG"
                                                          : "SDR",
               *found = has_word("sdr none", kind.text)     ? "SDR"
                        : has_word("hybrid-log", kind.text) ? "HLG"
                                                            : "HDR";
    const bool in_bt2020 = starts_with(colors.text, "bt-2020");
    /* Earlier models have only SDR. */
    if (!*kind.text && !aim_is_hdr(aim) &&
        (setup->only_measures || !identity_is_from(&setup->projector->identity, "x5000")))
        return;
    if (!*kind.text)
        findings_add(findings, FINDING_DOUBT,
                     "the projector has not told whether the signal is %s, so see to that", wanted);
    else if (setup_signal_is_wrong(setup))
        findings_add(findings, FINDING_STOP,
                     "the signal is %s and the aim %s: send %s, or give another --eotf", found,
                     wanted, wanted);
    else if (aim->gamut && (aim_is_hdr(aim) ? has_word("bt-601 bt-709", colors.text)
                                            : in_bt2020 && aim->gamut != &gamuts[GAMUT_BT2020]))
        findings_add(findings, FINDING_STOP,
                     "the signal's colorimetry is %s, and the aim's patches are in %s", colors.text,
                     aim_container(aim)->label);
    else
        findings_add(findings, FINDING_FINE, "the signal is %s", wanted);
}

static bool mode_lacks_gamma(const struct setup *setup)
{
    const char *modes = rule_value(RULE_NO_GAMMA, "picture-mode", &setup->projector->identity);
    return modes && *told(setup, "picture-mode").text &&
           has_word(modes, told(setup, "picture-mode").text);
}

static void check_mode(const struct setup *setup, struct findings *findings)
{
    if (mode_lacks_gamma(setup) && !setup->only_measures)
        findings_add(
            findings, FINDING_STOP, "picture mode %s has no gamma of its own; these have: %s",
            told(setup, "picture-mode").text,
            those_on_model(setup, "picture-mode",
                           aim_is_hdr(&setup->aim) ? "hdr10 hlg pana-pq user-4 user-5 user-6"
                                                   : "natural cinema user-1 user-2 user-3")
                .text);
}

static void choose(const struct setup *setup, struct findings *findings, const char *name,
                   const char *value)
{
    const struct phrase now = told(setup, name);
    if (*now.text && strcmp(now.text, value) != 0)
        is_about(
            findings_add(findings, FINDING_SET, "%s goes from %s to %s", name, now.text, value),
            name, value);
}

static void check_banks(const struct setup *setup, struct findings *findings)
{
    const struct identity *identity = &setup->projector->identity;
    const struct phrase gamma = told(setup, "gamma"), white = told(setup, "color-temp");
    const bool tables = setup_uses_tables(setup),
               imports = tables && identity_is_from(identity, "x5000");
    if (setup->only_measures || mode_lacks_gamma(setup))
        return;
    if (setup->bank && *those_on_model(setup, "color-temp", setup->bank).text)
        choose(setup, findings, "color-temp", setup->bank);
    else if (*white.text && !choice_is_custom(white.text))
        is_about(findings_add(findings, FINDING_DOUBT,
                              "color-temp is the preset %s, whose gains are changed", white.text),
                 "color-temp", "");
    if (setup->bank && *gamma.text && strcmp(gamma.text, setup->bank) != 0) {
        choose(setup, findings, "gamma", setup->bank);
        if (imports)
            is_about(findings_add(findings, FINDING_SET, "gamma-value of %s goes to import",
                                  setup->bank),
                     "gamma-value", "import");
    } else if (setup->bank && !*gamma.text) {
        findings_add(findings, FINDING_STOP,
                     "the gamma in use is not known, so --bank cannot choose another");
    } else if (tables && *gamma.text && !choice_is_custom(gamma.text)) {
        is_about(findings_add(findings, FINDING_STOP,
                              "gamma is the preset %s; \"calibrate --bank %s\" overwrites that "
                              "bank, after a backup",
                              gamma.text, first_custom_bank(setting_named("gamma"), identity)),
                 "gamma", "");
    } else if (tables && *gamma.text) {
        findings_add(findings, FINDING_FINE, "gamma %s is overwritten, after a backup", gamma.text);
        if (imports)
            choose(setup, findings, "gamma-value", "import");
    }
}

/* The names are taken to say what the profiles are for. */
static void check_profile(const struct setup *setup, struct findings *findings)
{
    static const char *const made_for[GAMUTS] = {
        "bt-709 standard video", "dci",
        "bt-2020 bt-2020-normal bt-2020-wide hdr pana-pq-hl pana-pq-bl"};
    const struct gamut *gamut = aim_container(&setup->aim);
    const struct phrase profile = told(setup, "color-profile"),
                        better = those_on_model(setup, "color-profile", made_for[gamut - gamuts]);
    for (size_t i = 0; (setup->aim.gamut || aim_is_hdr(&setup->aim)) && *profile.text && i < GAMUTS;
         i++) {
        if (!has_word(made_for[i], profile.text))
            continue;
        if (&gamuts[i] == gamut)
            findings_add(findings, FINDING_FINE, "color-profile %s is made for %s", profile.text,
                         gamut->label);
        else
            is_about(findings_add(findings, FINDING_DOUBT,
                                  "color-profile %s is made for %s, and the patches are in %s%s%s",
                                  profile.text, gamuts[i].label, gamut->label,
                                  *better.text ? "; choose " : "", better.text),
                     "color-profile", "");
    }
}

static void check_dimming(const struct setup *setup, struct findings *findings)
{
    static const char *const dimmers[][2] = {{"auto-aperture", "the dynamic iris"},
                                             {"dynamic-control", "laser dimming"},
                                             {"mpc-analysis", "MPC analysis"}};
    for (size_t i = 0; i < COUNT_OF(dimmers); i++) {
        const struct reading *reading =
            projector_reading(setup->projector, setting_named(dimmers[i][0]));
        if (reading->certainty == VALUE_CONFIRMED &&
            !has_word("off manual", value_text(&reading->value, &setup->projector->identity).text))
            is_about(
                findings_add(findings, FINDING_HELD, "%s is on, and %s", dimmers[i][1],
                             setup->only_measures
                                 ? "changes the light from patch to patch; switch it off to measure"
                                 : "is held off meanwhile"),
                dimmers[i][0], "off");
    }
}

/* They clip or lift the signal before the tables get it. */
static void check_picture_controls(const struct setup *setup, struct findings *findings)
{
    static const char *const names[] = {"contrast", "brightness", "color", "tint"};
    for (size_t i = 0; !setup->only_measures && i < COUNT_OF(names); i++)
        if (i < 2 ? setup_uses_tables(setup) : setup->aim.gamut != NULL)
            choose(setup, findings, names[i], "0");
}

void setup_check(const struct setup *setup, struct findings *findings)
{
    static void (*const rows[])(const struct setup *, struct findings *) = {
        check_signal,  check_mode,    check_banks,
        check_profile, check_dimming, check_picture_controls};
    if (setup->signal_will_follow && setup_signal_is_wrong(setup)) {
        findings_add(findings, FINDING_HELD,
                     "the pattern source is switched to the aim's kind of signal; "
                     "the picture mode that this brings is checked then");
        return;
    }
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        rows[i](setup, findings);
}
