/* The catalogue's tables. The build makes them from the TSV files beside this one. */
#ifndef DILA_CATALOG_CATALOG_H
#define DILA_CATALOG_CATALOG_H

#include "base/base.h"

/* One bit for each row of catalog_models. */
typedef uint64_t model_set;
#define ALL_MODELS UINT64_MAX

struct model {
    const char *code, *also;
    const char *series;
    int generation;        /* the series' place in time */
    const char *names[12]; /* ends with NULL */
    bool lan;
    const char *password; /* "", "plain" or "sha256" */
};

enum type { TYPE_CHOICE, TYPE_NUMBER, TYPE_TEXT, TYPE_ACTION, TYPE_MOTOR, TYPE_NAME, TYPE_TABLE };

/* The words of the flags column of traits.tsv. */
enum trait {
    TRAIT_BASIC = 1 << 0,       /* offered on every projector, known or not */
    TRAIT_EARLY = 1 << 1,       /* the guide confirms reading it before the x30 series */
    TRAIT_UNSAVED = 1 << 2,     /* no snapshot holds it, and no restore writes it */
    TRAIT_UNTESTED = 1 << 3,    /* the self-test leaves it alone */
    TRAIT_ASK = 1 << 4,         /* the full screen asks before writing it */
    TRAIT_ONCE = 1 << 5,        /* a write that may have arrived is not sent again */
    TRAIT_BANK = 1 << 6,        /* its custom values are stores for the settings it selects */
    TRAIT_CUSTOM = 1 << 7,      /* takes effect only while its selector is on a custom value */
    TRAIT_STRICT = 1 << 8,      /* outside the usual range it needs --force */
    TRAIT_UNBORROWED = 1 << 9,  /* from z1 on, only the choices of a `borrows` rule apply */
    TRAIT_PERCENT = 1 << 10,    /* the usual range is shown as 0 to 100 */
    TRAIT_HUNDREDTHS = 1 << 11, /* shown with two decimals */
    TRAIT_UNSIGNED = 1 << 12,
    TRAIT_PRIVATE = 1 << 13,      /* identifies the unit, so reports leave it out */
    TRAIT_SIGNAL = 1 << 14,       /* tells of the input signal, and changes with it */
    TRAIT_INSTALLATION = 1 << 15, /* moves the lens, and is a selector only where it can be read */
    TRAIT_GATE = 1 << 16, /* opens the way to what it selects, which keeps its value meanwhile */
};

struct choice {
    const char *name, *data;
    size_t length;
    model_set models;
};

/* A row of settings.tsv. A name with two codes has two rows, and the first stands for the name. */
struct setting {
    const char *name, *code;
    enum type type;
    bool readable, writable;
    model_set models, unverified;
    model_set read_on; /* if not empty, the only models where reading is confirmed */
    int low, high;     /* the usual range; equal where there is none */
    size_t size;       /* of a table or a name, in bytes */
    const char *source, *note, *unit;
    const struct choice *choices;
    size_t choice_count;
    const struct setting *first;     /* the row that stands for the name */
    const struct setting *selector;  /* whose value decides which copy of this one is in use */
    const struct setting *following; /* the next name by rank */
    usec slow;                       /* how long a write can take */
    int rank;                        /* selectors rank before what they select */
    unsigned traits;
    bool is_selector;
};

struct key {
    const char *name;
    uint8_t code;
    model_set models;
    const char *source, *note;
};

/* The colour profiles that belong to a picture mode. */
struct profile_rule {
    const char *mode, *profiles;
    model_set models;
};

/* The words of the rule column of rules.tsv, with what the value column then holds. */
enum rule_kind {
    RULE_COMPLETE, /* JVC's lists are whole for these models, so what is unverified is unlisted */
    RULE_BORROWS,  /* the series whose choices apply where these models have none */
    RULE_SPELLED,  /* another name of the setting */
    RULE_KEY_SPELLED, /* another name of the key */
    RULE_REUSED_KEYS, /* codes that these models give to other functions than the guide does */
    RULE_LACKS_KEYS, /* codes of the series that they borrow from, for what these models do not have
                      */
    RULE_LAYOUT,     /* a source confirms what the table's bytes mean */
    RULE_SPOILS,     /* writing the table is reported to have spoiled the picture */
    RULE_FROM_FIRMWARE, /* the first version that has the setting */
    RULE_ALSO_SETS,     /* the setting that a write of this one changes too */
    RULE_SILENT_WHILE,  /* a setting, and the values of it under which this one is not answered */
    RULE_FORMERLY,      /* a value's name and data: taken from scripts and files, never offered */
    RULE_NO_GAMMA,      /* the picture modes in which gamma cannot be set */
    RULE_LABEL,         /* what the screen calls it */
};

struct rule {
    enum rule_kind kind;
    const char *name;
    model_set models;
    const char *value;
};

extern const struct rule catalog_rules[];
extern const struct setting *const catalog_first_setting; /* by rank */
extern const struct setting *const catalog_by_name[];     /* first rows, in strcmp's order */
extern const size_t catalog_rule_count, catalog_name_count;
extern const struct model catalog_models[];
extern const struct setting catalog_settings[];
extern const struct key catalog_keys[];
extern const struct profile_rule catalog_profile_rules[];
extern const size_t catalog_model_count, catalog_setting_count, catalog_key_count,
    catalog_profile_rule_count;

#endif
