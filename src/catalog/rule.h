/* Looks up rules.tsv: what holds for some models only, and fits no other table. */
#ifndef DILA_CATALOG_RULE_H
#define DILA_CATALOG_RULE_H

#include "catalog/model.h"

/* The first rule after `after` (NULL to start) that is about `name` on this model, or NULL. Rules
 * about the model as a whole have the empty name. With no model, only those for all apply. */
const struct rule *rule_next(const struct rule *after, enum rule_kind kind, const char *name,
                             const struct identity *identity);
/* The value of the first such rule, or NULL. */
const char *rule_value(enum rule_kind kind, const char *name, const struct identity *identity);
/* The catalogue's own name for `typed`, if that is another spelling of one; else `typed`. */
const char *rule_respell(enum rule_kind kind, const char *typed);

#endif
