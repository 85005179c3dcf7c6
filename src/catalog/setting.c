#include "catalog/setting.h"

#include "base/names.h"
#include "catalog/rule.h"

#include <stdlib.h>
#include <string.h>

const struct setting *setting_find(const char *typed, struct error *error)
{
    const struct setting *exact = setting_named(typed);
    return exact ? exact
                 : name_lookup("setting", rule_respell(RULE_SPELLED, typed), catalog_settings,
                               catalog_setting_count, sizeof *catalog_settings, error);
}

bool setting_is(const struct setting *setting, const char *name)
{
    return strcmp(setting->name, name) == 0;
}

static int against_name(const void *name, const void *setting)
{
    return strcmp(name, (*(const struct setting *const *)setting)->name);
}

const struct setting *setting_named(const char *name)
{
    const struct setting *const *found = bsearch(name, catalog_by_name, catalog_name_count,
                                                 sizeof(const struct setting *), against_name);
    return found ? *found : NULL;
}

const struct setting *setting_next_row(const struct setting *row)
{
    const struct setting *next = row + 1;
    return next < catalog_settings + catalog_setting_count && next->first == row->first ? next
                                                                                        : NULL;
}

bool setting_precedes(const struct setting *a, const struct setting *b)
{
    return a->rank != b->rank ? a->rank < b->rank : a < b;
}

const struct setting *setting_after(const struct setting *setting)
{
    return setting ? setting->following : catalog_first_setting;
}

bool setting_has(const struct setting *setting, unsigned traits)
{
    return (setting->traits & traits) != 0;
}

static enum support support_on_model(const struct setting *row, const struct identity *identity,
                                     enum access access)
{
    model_set model = identity_set(identity);
    if (!(row->models & model))
        return row->unverified & model ? UNVERIFIED : UNSUPPORTED;
    if (access == ACCESS_WRITE || !identity->model)
        return SUPPORTED;
    if (row->read_on)
        return row->read_on & model ? SUPPORTED : UNVERIFIED;
    return setting_has(row, TRAIT_EARLY) || identity_is_from(identity, "x30") ? SUPPORTED
                                                                              : UNVERIFIED;
}

enum support row_support(const struct setting *row, const struct identity *identity,
                         enum access access)
{
    bool readable = row->readable || row->read_on & identity_set(identity);
    if (access == ACCESS_READ ? !readable : !row->writable)
        return UNSUPPORTED;
    if (setting_has(row, TRAIT_BASIC))
        return SUPPORTED;
    if (identity->acquaintance == MODEL_FOREIGN)
        return UNSUPPORTED;
    enum support support = support_on_model(row, identity, access);
    return identity->acquaintance == MODEL_ALIKE ? LESSER(support, UNVERIFIED) : support;
}

enum support setting_support(const struct setting *setting, const struct identity *identity,
                             enum access access)
{
    enum support best = UNSUPPORTED;
    for (const struct setting *row = setting; row; row = setting_next_row(row)) {
        enum support support = row_support(row, identity, access);
        best = GREATER(best, support);
    }
    return best;
}

enum support setting_presence(const struct setting *setting, const struct identity *identity)
{
    return setting_support(setting, identity, setting->writable ? ACCESS_WRITE : ACCESS_READ);
}

const struct setting *setting_row(const struct setting *setting, const struct identity *identity)
{
    model_set somewhere = 0;
    for (const struct setting *row = setting; row; row = setting_next_row(row))
        somewhere |= row->models;
    model_set own = identity_set(identity), nearest = identity_nearest(identity, somewhere);

    const struct setting *best = setting;
    int best_score = 0;
    for (const struct setting *row = setting; row; row = setting_next_row(row)) {
        int score = (row->models & own ? 4 : 0) + (row->unverified & own ? 2 : 0) +
                    (row->models & nearest ? 1 : 0);
        if (score > best_score) {
            best = row;
            best_score = score;
        }
    }
    return best;
}

bool setting_is_saved(const struct setting *setting)
{
    return setting->readable && setting->writable && !setting_has(setting, TRAIT_UNSAVED);
}

bool setting_is_gamma_table(const struct setting *setting)
{
    return starts_with(setting->name, "gamma-table-");
}

bool setting_is_offered(const struct setting *setting, const struct identity *identity)
{
    enum support support = setting_presence(setting, identity);
    return support == SUPPORTED || (support == UNVERIFIED && !identity_is_fully_listed(identity));
}

bool setting_layout_is_known(const struct setting *table, const struct identity *identity)
{
    return identity->acquaintance == MODEL_ANY || (identity->acquaintance == MODEL_KNOWN &&
                                                   rule_value(RULE_LAYOUT, table->name, identity));
}

const struct setting *setting_also_set(const struct setting *setting,
                                       const struct identity *identity)
{
    const char *name = rule_value(RULE_ALSO_SETS, setting->name, identity);
    return name ? setting_named(name) : NULL;
}

bool setting_selects(const struct setting *setting, const struct identity *identity)
{
    return setting->is_selector && setting_presence(setting, identity) != UNSUPPORTED &&
           (!setting_has(setting, TRAIT_INSTALLATION) || setting->read_on & identity_set(identity));
}

const char *setting_stored_name(const struct setting *setting)
{
    return setting_has(setting, TRAIT_INSTALLATION) ? "installation-mode" : setting->name;
}

const struct setting *setting_selector(const struct setting *setting,
                                       const struct identity *identity)
{
    do
        setting = setting->selector;
    while (setting && !setting_selects(setting, identity));
    return setting;
}

bool setting_depends_on(const struct setting *setting, const struct setting *selector)
{
    while ((setting = setting->selector))
        if (setting == selector->first)
            return true;
    return false;
}

model_set choice_scope(const struct setting *row, const struct identity *identity)
{
    model_set listed = 0, own = identity_set(identity);
    for (size_t i = 0; i < row->choice_count; i++)
        listed |= row->choices[i].models;
    if (listed & own)
        return own;
    const char *lender = rule_value(RULE_BORROWS, "", identity);
    if (lender && listed & series_set(lender))
        return series_set(lender);
    if (setting_has(row, TRAIT_UNBORROWED) && identity_is_from(identity, "z1"))
        return 0;
    return identity_nearest(identity, listed);
}

bool choice_is_relative(const struct choice *choice)
{
    return choice->data[0] == '+' || choice->data[0] == '-';
}

bool choice_is_writable(const struct setting *row, const struct choice *choice)
{
    return row->writable && !(setting_is(row, "power") && choice->data[0] > '1');
}

const struct choice *choice_after(const struct setting *row, const struct identity *identity,
                                  const struct choice *choice)
{
    model_set scope = choice_scope(row, identity);
    for (size_t i = choice ? (size_t)(choice - row->choices) + 1 : 0; i < row->choice_count; i++) {
        choice = &row->choices[i];
        if (choice->models & scope && !choice_is_relative(choice) &&
            choice_is_writable(row, choice))
            return choice;
    }
    return NULL;
}

bool choice_is_custom(const char *name)
{
    return starts_with(name, "custom") || starts_with(name, "memory");
}

bool choice_enables(const char *name)
{
    return choice_is_custom(name) || strcmp(name, "on") == 0;
}

const char *profiles_of_mode(const struct identity *identity, const char *mode)
{
    for (size_t i = 0; identity->model && i < catalog_profile_rule_count; i++) {
        const struct profile_rule *rule = &catalog_profile_rules[i];
        if (rule->models & identity_set(identity) && strcmp(rule->mode, mode) == 0)
            return rule->profiles;
    }
    return NULL;
}

const char *first_custom_bank(const struct setting *selector, const struct identity *identity)
{
    const struct setting *row = setting_row(selector, identity);
    for (const struct choice *choice = NULL; (choice = choice_after(row, identity, choice));)
        if (choice_is_custom(choice->name))
            return choice->name;
    return "custom-1";
}

bool identity_has_installation_modes(const struct identity *identity)
{
    return setting_selects(setting_named("lens-memory"), identity);
}

const struct setting *setting_name_of(const struct setting *selector, const char *choice)
{
    if (starts_with(selector->name, "lens-memory"))
        return setting_named(phrase_of("lens-memory-name-%s", choice).text);
    return setting_is(selector, "picture-mode") && starts_with(choice, "user-")
               ? setting_named(phrase_of("user-name-%s", choice + strlen("user-")).text)
               : NULL;
}

const struct setting *setting_silenced_by(const struct setting *setting,
                                          const struct identity *identity, const char **values)
{
    const char *rule = rule_value(RULE_SILENT_WHILE, setting->name, identity);
    *values = rule ? rule + strcspn(rule, " ") : "";
    return rule ? setting_named(phrase_of("%.*s", (int)(*values - rule), rule).text) : NULL;
}
