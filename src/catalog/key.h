/* Finds handset keys, and relates them to the settings that they change. */
#ifndef DILA_CATALOG_KEY_H
#define DILA_CATALOG_KEY_H

#include "catalog/setting.h"
#include "protocol/frame.h"

bool remote_code_parse(const char *typed, enum remote_code *code, struct error *error);

/* `error` may be NULL. */
const struct key *key_find(const char *typed, struct error *error);
enum support key_support(const struct key *key, const struct identity *identity);
/* False for what the model lacks, and for what is unlisted: that goes out only when named. */
bool key_is_offered(const struct key *key, const struct identity *identity);
/* Fails, with the reason, if the model lacks the key or uses its code for something else. */
bool key_check(const struct key *key, const struct identity *identity, struct error *error);
/* The key of that name if the model has it or may have it, else NULL. */
const struct key *key_on_model(const struct identity *identity, const char *name);
/* The key NAME-SUFFIX on the model: ("contrast", "plus"), ("input", "hdmi1"). */
const struct key *key_for(const struct identity *identity, const char *name, const char *suffix);
/* What a code means on the model, or failing that on another one. */
const struct key *key_by_code(const struct identity *identity, uint8_t code);
/* The setting that a key is named after, or NULL. `suffix` gets the rest of the name. */
const struct setting *key_setting(const struct key *key, const char **suffix);
/* Whether holding the key down makes sense. */
bool key_is_jog(const struct key *key);

/* One way that the lens can move. */
struct direction {
    const char *name; /* also the name of its motor; its step is NAME-step */
    const char *key;  /* for models without direct lens commands */
    enum axis { AXIS_X, AXIS_Y, AXIS_ZOOM, AXIS_FOCUS, AXES } axis;
    int sign;
};

extern const struct direction lens_directions[8];

#endif
