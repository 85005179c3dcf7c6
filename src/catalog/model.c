#include "catalog/model.h"

#include "base/names.h"
#include "catalog/rule.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

struct identity identity_of(const struct model *model)
{
    struct identity identity = {.acquaintance = MODEL_KNOWN, .model = model};
    snprintf(identity.code, sizeof identity.code, "%s", model->code);
    return identity;
}

static const struct model *model_named(const char *typed, struct nearest *nearest)
{
    for (size_t i = 0; i < catalog_model_count; i++) {
        const struct model *model = &catalog_models[i];
        if (name_equal(typed, model->code) || (*model->also && name_equal(typed, model->also)))
            return model;
        nearest_offer(nearest, model->code);
        for (const char *const *name = model->names; *name; name++) {
            if (name_equal(typed, *name))
                return model;
            nearest_offer(nearest, *name);
        }
    }
    return NULL;
}

bool identity_find(const char *typed, struct identity *identity, struct error *error)
{
    if (strncasecmp(typed, "DLA", 3) == 0)
        typed += 3 + strspn(typed + 3, "-_ ");
    const struct phrase first = phrase_of("%.*s", (int)strcspn(typed, "/"), typed);
    struct nearest nearest = {.typed = first.text};
    struct phrase stem = first;
    const struct model *model = model_named(stem.text, &nearest);
    /* Names are sold with up to two letters for colour and region: RS45U, NZ8BE. */
    size_t length = strlen(stem.text);
    for (int cut = 0; !model && cut < 2 && length && strchr("BWUEbwue", stem.text[--length]);
         cut++) {
        stem.text[length] = '\0';
        model = model_named(stem.text, &nearest);
        if (model && (name_equal(stem.text, model->code) || name_equal(stem.text, model->also)))
            model = NULL; /* a code with another letter is another model's */
    }
    if (model) {
        *identity = identity_of(model);
        return true;
    }
    error_set(error, STATUS_USAGE, "no model \"%.40s\"", typed);
    if (!nearest_append(&nearest, error))
        error_append(error, "; \"dila list models\" names them all");
    return false;
}

struct identity identity_from_reply(const struct bytes *reply)
{
    size_t end = reply->length;
    while (end && (reply->data[end - 1] == ' ' || reply->data[end - 1] == '\0'))
        end--;
    size_t start = end;
    while (start && reply->data[start - 1] != ' ' && reply->data[start - 1] != '-')
        start--;
    struct identity identity = {.acquaintance = MODEL_FOREIGN};
    snprintf(identity.code, sizeof identity.code, "%.20s",
             phrase_of_bytes(reply->data + start, end - start).text);

    for (size_t i = 0; i < catalog_model_count; i++) {
        const struct model *model = &catalog_models[i];
        const char *codes[] = {model->code, model->also};
        for (size_t j = 0; j < COUNT_OF(codes) && *codes[j]; j++) {
            bool same = strcmp(identity.code, codes[j]) == 0;
            if (same || (!identity.model && strncmp(identity.code, codes[j], 3) == 0)) {
                identity.model = model;
                identity.acquaintance = same ? MODEL_KNOWN : MODEL_ALIKE;
            }
        }
    }
    return identity;
}

struct phrase identity_label(const struct identity *identity)
{
    if (identity->acquaintance == MODEL_ANY)
        return phrase_of("projector");
    if (identity->acquaintance != MODEL_KNOWN)
        return phrase_of("unknown model %s", identity->code);
    const char *const *names = identity->model->names;
    for (size_t i = 1; names[i]; i++)
        if (starts_with(names[i], "RS"))
            return phrase_of("DLA-%s/%s", names[0], names[i]);
    return phrase_of("DLA-%s", names[0]);
}

struct phrase identity_text(const struct identity *identity)
{
    return phrase_of("%s (%s)",
                     identity->acquaintance == MODEL_KNOWN ? identity_label(identity).text
                                                           : "unknown",
                     identity->code);
}

model_set identity_set(const struct identity *identity)
{
    return identity->model ? UINT64_C(1) << (identity->model - catalog_models) : ALL_MODELS;
}

model_set series_set(const char *series)
{
    model_set set = 0;
    for (size_t i = 0; i < catalog_model_count; i++)
        if (strcmp(catalog_models[i].series, series) == 0)
            set |= UINT64_C(1) << i;
    return set;
}

bool identity_is_fully_listed(const struct identity *identity)
{
    return identity->acquaintance == MODEL_KNOWN && rule_value(RULE_COMPLETE, "", identity);
}

bool identity_is_from(const struct identity *identity, const char *series)
{
    for (size_t i = 0; identity->model && i < catalog_model_count; i++)
        if (strcmp(catalog_models[i].series, series) == 0)
            return identity->model->generation >= catalog_models[i].generation;
    return false;
}

model_set identity_nearest(const struct identity *identity, model_set set)
{
    if (!identity->model)
        return set;
    model_set nearest = 0;
    int least = INT_MAX;
    for (size_t i = 0; i < catalog_model_count; i++) {
        const struct model *model = &catalog_models[i];
        int apart = abs(model->generation - identity->model->generation) * 100 +
                    abs((int)(model - identity->model));
        if (set >> i & 1 && apart < least) {
            least = apart;
            nearest = UINT64_C(1) << i;
        }
    }
    return nearest;
}

const char *support_name(enum support support)
{
    static const char *const names[] = {"unsupported", "unverified", "supported"};
    return names[support];
}

bool fail_lacking(const struct identity *identity, const char *what, struct error *error)
{
    return fail(error, STATUS_UNSUPPORTED, "the %s has no %s (--force sends it anyway)",
                identity_label(identity).text, what);
}

int firmware_version(const struct bytes *reply)
{
    int version = 0;
    for (size_t i = 0; i < 4; i++) {
        if (i == reply->length || reply->data[i] < '0' || reply->data[i] > '9')
            return 0;
        version = version * 10 + reply->data[i] - '0';
    }
    return version;
}

struct phrase firmware_text(int version)
{
    return phrase_of("%d.%02d", version / 100, version % 100);
}
