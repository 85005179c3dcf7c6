#include "catalog/key.h"

#include "base/names.h"
#include "catalog/rule.h"

#include <string.h>

/* No source says which of the focus and zoom keys is near or tele: those pairs are unverified. */
const struct direction lens_directions[8] = {
    {"shift-left", "shift-left", AXIS_X, -1},   {"shift-right", "shift-right", AXIS_X, 1},
    {"shift-up", "shift-up", AXIS_Y, 1},        {"shift-down", "shift-down", AXIS_Y, -1},
    {"zoom-wide", "zoom-in", AXIS_ZOOM, 1},     {"zoom-tele", "zoom-out", AXIS_ZOOM, -1},
    {"focus-far", "focus-plus", AXIS_FOCUS, 1}, {"focus-near", "focus-minus", AXIS_FOCUS, -1},
};

bool remote_code_parse(const char *typed, enum remote_code *code, struct error *error)
{
    *code = name_equal(typed, "b") ? REMOTE_CODE_B : REMOTE_CODE_A;
    return name_equal(typed, "a") || name_equal(typed, "b") ||
           fail_usage(error, "the remote code is a or b, not \"%.20s\"", typed);
}

const struct key *key_find(const char *typed, struct error *error)
{
    return name_lookup("key", rule_respell(RULE_KEY_SPELLED, typed), catalog_keys,
                       catalog_key_count, sizeof *catalog_keys, error);
}

static bool has_code(enum rule_kind kind, const struct key *key, const struct identity *identity)
{
    const char *codes = rule_value(kind, "", identity);
    return codes && has_word(codes, phrase_of("%02X", key->code).text);
}

/* Whether it is a key of the series that the model borrows from. */
static bool is_borrowed(const struct key *key, const struct identity *identity)
{
    const char *series = rule_value(RULE_BORROWS, "", identity);
    return series && key->models & series_set(series);
}

static bool is_reused(const struct key *key, const struct identity *identity)
{
    return !(key->models & identity_set(identity)) && !is_borrowed(key, identity) &&
           has_code(RULE_REUSED_KEYS, key, identity);
}

enum support key_support(const struct key *key, const struct identity *identity)
{
    if (is_reused(key, identity) || has_code(RULE_LACKS_KEYS, key, identity))
        return UNSUPPORTED;
    if (identity->acquaintance == MODEL_ALIKE || identity->acquaintance == MODEL_FOREIGN)
        return UNVERIFIED;
    if (key->models & identity_set(identity))
        return SUPPORTED;
    return is_borrowed(key, identity) ||
                   (has_word(key->source, "guide") && identity_is_from(identity, "x35"))
               ? UNVERIFIED
               : UNSUPPORTED;
}

bool key_is_offered(const struct key *key, const struct identity *identity)
{
    enum support support = key_support(key, identity);
    return support == SUPPORTED || (support == UNVERIFIED && !identity_is_fully_listed(identity));
}

bool key_check(const struct key *key, const struct identity *identity, struct error *error)
{
    if (is_reused(key, identity))
        return fail(error, STATUS_UNSUPPORTED,
                    "the %s has no %s key: its code is %s there (--force sends it anyway)",
                    identity_label(identity).text, key->name,
                    key_by_code(identity, key->code)->name);
    return key_support(key, identity) != UNSUPPORTED ||
           fail_lacking(identity, phrase_of("%s key", key->name).text, error);
}

const struct key *key_on_model(const struct identity *identity, const char *name)
{
    const struct key *key = key_find(name, NULL);
    return key && key_support(key, identity) != UNSUPPORTED ? key : NULL;
}

const struct key *key_for(const struct identity *identity, const char *name, const char *suffix)
{
    bool standby = strcmp(name, "power") == 0 && strcmp(suffix, "standby") == 0;
    return key_on_model(identity, phrase_of("%s-%s", name, standby ? "off" : suffix).text);
}

const struct key *key_by_code(const struct identity *identity, uint8_t code)
{
    const struct key *best = NULL;
    /* Among equals the later row wins, which is the later series' name. */
    for (size_t i = 0; i < catalog_key_count; i++) {
        const struct key *key = &catalog_keys[i];
        if (key->code == code &&
            (!best || key_support(key, identity) >= key_support(best, identity)))
            best = key;
    }
    return best;
}

const struct setting *key_setting(const struct key *key, const char **suffix)
{
    const struct setting *best = NULL;
    for (size_t i = 0; i < catalog_setting_count; i++) {
        const struct setting *setting = &catalog_settings[i];
        size_t length = strlen(setting->name);
        if (starts_with(key->name, setting->name) && key->name[length] == '-' &&
            (!best || length > strlen(best->name))) {
            best = setting;
            *suffix = key->name + length + 1;
        }
    }
    return best;
}

bool key_is_jog(const struct key *key)
{
    return ends_with(key->name, "-plus") || ends_with(key->name, "-minus") ||
           starts_with(key->name, "shift-") || starts_with(key->name, "zoom-");
}
