/* Finds settings, and says what a model has of them. */
#ifndef DILA_CATALOG_SETTING_H
#define DILA_CATALOG_SETTING_H

#include "catalog/model.h"

enum access { ACCESS_READ, ACCESS_WRITE };

/* The first row of a name as a person typed it, or NULL. `error` may be NULL. */
const struct setting *setting_find(const char *typed, struct error *error);
/* The first row of a name that the program itself spells, or NULL. */
const struct setting *setting_named(const char *name);

/* The next row of the same name, or NULL. */
const struct setting *setting_next_row(const struct setting *row);
/* Walks the names, selectors before what they select. Start with NULL; NULL is the end. */
const struct setting *setting_after(const struct setting *setting);

bool setting_precedes(const struct setting *a, const struct setting *b);

enum support row_support(const struct setting *row, const struct identity *identity,
                         enum access access);
/* The best that any row of the name offers. */
enum support setting_support(const struct setting *setting, const struct identity *identity,
                             enum access access);
/* The better of reading and writing. */
enum support setting_presence(const struct setting *setting, const struct identity *identity);
/* The row to try first on a model; if it has none, that of the nearest model that has. */
const struct setting *setting_row(const struct setting *setting, const struct identity *identity);

bool setting_is(const struct setting *setting, const char *name);
/* Whether it has any of the traits. */
bool setting_has(const struct setting *setting, unsigned traits);
/* Whether a snapshot holds it. */
bool setting_is_saved(const struct setting *setting);
bool setting_is_gamma_table(const struct setting *setting);
/* False for what the model lacks, and for what is unlisted: that goes out only when named. */
bool setting_is_offered(const struct setting *setting, const struct identity *identity);
/* Whether a source confirms what the bytes of a table mean on the model. */
bool setting_layout_is_known(const struct setting *table, const struct identity *identity);
/* The setting that a write of this one changes too, or NULL. */
const struct setting *setting_also_set(const struct setting *setting,
                                       const struct identity *identity);
/* Whether it decides, on this model, which copies of other settings are in use. */
bool setting_selects(const struct setting *setting, const struct identity *identity);
/* Whether the model's lens memories hold settings, and not only a position. */
bool identity_has_installation_modes(const struct identity *identity);
/* What files and places call it. */
const char *setting_stored_name(const struct setting *setting);
/* The nearest selector above it that the model has, or NULL. */
const struct setting *setting_selector(const struct setting *setting,
                                       const struct identity *identity);

bool setting_depends_on(const struct setting *setting, const struct setting *selector);

/* The models whose choices apply to `row` here: our own, or else those of the nearest series. */
model_set choice_scope(const struct setting *row, const struct identity *identity);
/* Walks the values that can be both written and read back. Start with NULL; NULL is the end. */
const struct choice *choice_after(const struct setting *row, const struct identity *identity,
                                  const struct choice *choice);
/* "next" and "previous" of the input. */
bool choice_is_relative(const struct choice *choice);
/* States of power and the like, which are only ever read. */
bool choice_is_writable(const struct setting *row, const struct choice *choice);
/* Whether a value of a bank selector names a store of the user's. */
bool choice_is_custom(const char *name);
/* The setting that holds the owner's name for a memory or a user picture mode, or NULL. */
const struct setting *setting_name_of(const struct setting *selector, const char *choice);
/* The setting whose space-separated `*values` keep this one unanswered, or NULL. */
const struct setting *setting_silenced_by(const struct setting *setting,
                                          const struct identity *identity, const char **values);
/* To name in advice. */
const char *first_custom_bank(const struct setting *selector, const struct identity *identity);
/* Whether a selector on this value lets a TRAIT_CUSTOM setting take effect. */
bool choice_enables(const char *name);
/* The colour profiles of a picture mode, or NULL where the catalogue knows of no rule. */
const char *profiles_of_mode(const struct identity *identity, const char *mode);

#endif
