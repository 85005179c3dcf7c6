#include "command/complete.h"

#include "base/names.h"
#include "catalog/rule.h"
#include "command/connection.h"
#include "command/verb.h"
#include "format/user/config.h"

#include <stdlib.h>
#include <string.h>

void completion_offer(struct completion *completion, const char *partial, const char *word)
{
    if (!name_starts(word, partial))
        return;
    for (size_t i = 0; i < completion->count; i++)
        if (strcmp(completion->items[i], word) == 0)
            return;
    completion->items = grow(completion->items, completion->count, sizeof *completion->items);
    completion->items[completion->count++] = duplicate(word);
}

void completion_offer_words(struct completion *completion, const char *partial, const char *words)
{
    for (const char *at = words; *(at += strspn(at, " ")); at += strcspn(at, " "))
        completion_offer(completion, partial, phrase_of("%.*s", (int)strcspn(at, " "), at).text);
}

void completion_free(struct completion *completion)
{
    for (size_t i = 0; i < completion->count; i++)
        free(completion->items[i]);
    free(completion->items);
    completion->items = NULL;
    completion->count = 0;
}

/* What is being completed. */
struct spot {
    struct completion *completion;
    const char *partial;
    const struct setting *setting; /* named by the first argument */
    bool writing;
};

static void offer(const struct spot *spot, const char *word)
{
    completion_offer(spot->completion, spot->partial, word);
}

static void offer_settings(const struct spot *spot, const char *kind)
{
    const struct identity *identity = &spot->completion->identity;
    for (size_t i = 0; i < catalog_setting_count; i++) {
        const struct setting *row = &catalog_settings[i];
        bool readable = row_support(row, identity, ACCESS_READ) != UNSUPPORTED;
        bool writable = row_support(row, identity, ACCESS_WRITE) != UNSUPPORTED;
        if (((readable && strcmp(kind, "@writable") != 0) ||
             (writable && strcmp(kind, "@readable") != 0)) &&
            setting_is_offered(row->first, identity)) {
            const char *other = rule_value(RULE_SPELLED, row->name, identity);
            offer(spot, row->name);
            if (other && *spot->partial)
                offer(spot, other);
        }
    }
}

static void offer_values(const struct spot *spot)
{
    const struct identity *identity = &spot->completion->identity;
    for (const struct setting *row = spot->setting; row; row = setting_next_row(row)) {
        if (identity->model && row != setting_row(spot->setting, identity))
            continue;
        for (size_t i = 0; i < row->choice_count; i++) {
            const struct choice *choice = &row->choices[i];
            if (choice->models & choice_scope(row, identity) &&
                (spot->writing ? choice_is_writable(row, choice) : !choice_is_relative(choice)))
                offer(spot, choice->name);
        }
    }
}

static void offer_profiles(const struct spot *spot)
{
    struct config config = {0};
    struct error error;
    config_load(&config, &error);
    for (size_t i = 0; i < config.count; i++)
        offer(spot, config.profiles[i].name);
    config_free(&config);
    spot->completion->files = *spot->partial == '/';
}

static void offer_kind(const struct spot *spot, const char *kind)
{
    if (*kind != '@')
        completion_offer_words(spot->completion, spot->partial, kind);
    else if (has_word("@readable @writable @setting", kind))
        offer_settings(spot, kind);
    else if (strcmp(kind, "@value") == 0)
        offer_values(spot);
    else if (strcmp(kind, "@target") == 0)
        offer_profiles(spot);
    else if (strcmp(kind, "@file") == 0)
        spot->completion->files = true;
    for (size_t i = 0; has_word("@key @setting", kind) && i < catalog_key_count; i++)
        if (key_is_offered(&catalog_keys[i], &spot->completion->identity))
            offer(spot, catalog_keys[i].name);
    for (size_t i = 0; strcmp(kind, "@model") == 0 && i < catalog_model_count; i++)
        for (const char *const *name = catalog_models[i].names; *name; name++)
            offer(spot, *name);
    for (size_t i = 0; strcmp(kind, "@verb") == 0 && i < verb_count; i++)
        offer(spot, verbs[i].name);
    for (size_t i = 0; strcmp(kind, "@direction") == 0 && i < COUNT_OF(lens_directions); i++)
        offer(spot, lens_directions[i].name);
}

static void offer_argument(struct spot *spot, const char *const *words, size_t count)
{
    const struct verb *verb = count ? verb_find(words[0], NULL) : NULL;
    if (count == 0)
        offer_kind(spot, "@verb");
    if (!verb || count > verb->most)
        return;
    if (strcmp(verb->offers[0], "@command") == 0) {
        if (count == 1)
            offer_kind(spot, "set get press");
        else
            offer_argument(spot, words + 1, count - 1);
        return;
    }
    size_t index = count - 1;
    while (verb->most == ANY_NUMBER && (index >= COUNT_OF(verb->offers) || !verb->offers[index]))
        index--;
    spot->setting = count > 1 ? setting_find(words[1], NULL) : NULL;
    spot->writing = verb->run == verb_set;
    if (index < COUNT_OF(verb->offers) && verb->offers[index])
        offer_kind(spot, verb->offers[index]);
}

static void offer_options(struct spot *spot, const struct command *command)
{
    const struct verb *verb = command->count ? verb_find(command->words[0], NULL) : NULL;
    const char *equals = strchr(spot->partial, '=');
    for (enum option_id id = 0; id < OPTIONS; id++) {
        const struct option_info *option = &option_table[id];
        if (!equals && (id <= OPT_JSON || (verb && has_word(verb->options, option->name))))
            offer(spot, option->name);
        if (!equals || !starts_with(spot->partial, phrase_of("%s=", option->name).text))
            continue;
        struct completion values = {.identity = spot->completion->identity};
        offer_kind(&(struct spot){&values, equals + 1, NULL, false}, option->offers);
        for (size_t i = 0; i < values.count; i++)
            completion_offer(spot->completion, "",
                             phrase_of("%s=%s", option->name, values.items[i]).text);
        completion_free(&values);
    }
}

static void find_model(struct completion *completion, const struct command *command)
{
    const char *model = command->options[OPT_MODEL], *demo = command->options[OPT_DEMO];
    const char *target = connection_target(command->options);
    struct config config = {0};
    struct error error;
    if (!model && demo)
        model = *demo ? demo : DEMO_MODEL;
    if (!model && !completion->identity.model && target && config_load(&config, &error) &&
        config_profile(&config, target))
        model = config_profile(&config, target)->values[PROFILE_MODEL];
    if (model)
        identity_find(model, &completion->identity, &error);
    config_free(&config);
}

void complete_words(struct completion *completion, char *const *words, size_t count,
                    const char *partial)
{
    struct spot spot = {.completion = completion, .partial = partial};
    const struct option_info *option = count ? option_awaiting_value(words[count - 1]) : NULL;
    struct command command;
    struct error error;
    if (command_split(words, count - (option != NULL), &command, &error)) {
        find_model(completion, &command);
        if (option)
            offer_kind(&spot, option->offers);
        else if (starts_with(partial, "--") || (strcmp(partial, "-") == 0 && command.count < 2))
            offer_options(&spot, &command);
        else
            offer_argument(&spot, command.words, command.count);
    }
    command_free(&command);
}
