/* Which projector we are talking to, as far as the catalogue can tell. */
#ifndef DILA_CATALOG_MODEL_H
#define DILA_CATALOG_MODEL_H

#include "base/error.h"
#include "base/text.h"
#include "catalog/catalog.h"

enum acquaintance {
    MODEL_ANY,     /* not asked yet: whatever some model has is allowed */
    MODEL_KNOWN,   /* in the catalogue */
    MODEL_ALIKE,   /* an unknown code that starts like a known one */
    MODEL_FOREIGN, /* an unknown code */
};

enum support { UNSUPPORTED, UNVERIFIED, SUPPORTED };

/* Zeroed, it is any model. */
struct identity {
    enum acquaintance acquaintance;
    const struct model *model; /* NULL unless known or alike */
    char code[24];
};

/* One projector among those of its model. */
struct unit {
    struct phrase model;
    struct phrase mac;       /* empty where it is not told */
    struct phrase locations; /* as spelled, and as that turns out; a word each */
};

/* From a code or a name that a person typed. */
bool identity_find(const char *typed, struct identity *identity, struct error *error);
struct identity identity_from_reply(const struct bytes *reply);
struct identity identity_of(const struct model *model);
/* "DLA-X30/RS45" */
struct phrase identity_label(const struct identity *identity);
/* "DLA-X30/RS45 (XHE)" */
struct phrase identity_text(const struct identity *identity);
/* Every model if the identity has none. */
model_set identity_set(const struct identity *identity);
model_set series_set(const char *series);
/* Whether JVC's lists for the model are whole, so that what they leave out is not offered. */
bool identity_is_fully_listed(const struct identity *identity);
/* Whether the model is of `series` or a later one. */
bool identity_is_from(const struct identity *identity, const char *series);
/* The model of `set` that is closest in time, as a set. Empty if `set` is. */
model_set identity_nearest(const struct identity *identity, model_set set);

const char *support_name(enum support support);
/* Always false: the error for something that the model lacks. */
bool fail_lacking(const struct identity *identity, const char *what, struct error *error);

/* In hundredths, or 0 if the reply does not start with four digits: "0300PJ" is 300. */
int firmware_version(const struct bytes *reply);
/* "2.00" for what firmware_version gives as 200. */
struct phrase firmware_text(int version);

#endif
