#include "catalog/model.h"

#include "base/names.h"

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

bool identity_find(const char *typed, struct identity *identity, struct error *error)
{
    if (strncasecmp(typed, "DLA", 3) == 0)
        typed += 3 + strspn(typed + 3, "-_ ");
    struct phrase first = phrase_of("%.*s", (int)strcspn(typed, "/"), typed);
    struct nearest nearest = {.typed = first.text};
    for (size_t i = 0; i < catalog_model_count; i++) {
        const struct model *model = &catalog_models[i];
        bool found = name_equal(first.text, model->code) ||
                     (*model->also && name_equal(first.text, model->also));
        nearest_offer(&nearest, model->code);
        for (const char *const *name = model->names; *name; name++) {
            found = found || name_equal(first.text, *name);
            nearest_offer(&nearest, *name);
        }
        if (found) {
            *identity = identity_of(model);
            return true;
        }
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
