#include "catalog/rule.h"

#include "base/names.h"

#include <string.h>

const struct rule *rule_next(const struct rule *after, enum rule_kind kind, const char *name,
                             const struct identity *identity)
{
    model_set own = identity_set(identity);
    for (const struct rule *rule = after ? after + 1 : catalog_rules;
         rule < catalog_rules + catalog_rule_count; rule++)
        if (rule->kind == kind && (rule->models & own) == own && strcmp(rule->name, name) == 0)
            return rule;
    return NULL;
}

const char *rule_value(enum rule_kind kind, const char *name, const struct identity *identity)
{
    const struct rule *rule = rule_next(NULL, kind, name, identity);
    return rule ? rule->value : NULL;
}

const char *rule_respell(enum rule_kind kind, const char *typed)
{
    for (size_t i = 0; i < catalog_rule_count; i++)
        if (catalog_rules[i].kind == kind && name_equal(typed, catalog_rules[i].value))
            return catalog_rules[i].name;
    return typed;
}
