#include "catalog/value.h"

#include "base/names.h"
#include "base/number.h"

#include "catalog/rule.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

const struct choice *value_choice(const struct value *value, const struct identity *identity)
{
    const struct setting *row = value->row;
    model_set scope = choice_scope(row, identity);
    for (size_t i = 0; i < row->choice_count; i++) {
        const struct choice *choice = &row->choices[i];
        if (choice->models & scope && choice->length == value->data.length &&
            memcmp(choice->data, value->data.data, choice->length) == 0)
            return choice;
    }
    return NULL;
}

struct value value_of_choice(const struct setting *row, const struct choice *choice)
{
    return (struct value){row, bytes_of(choice->data, choice->length)};
}

struct value value_neighbour(const struct value *value, const struct identity *identity, int by)
{
    const struct choice *now = value_choice(value, identity), *choice = NULL;
    int count = 0, place = by > 0 ? -1 : 0;
    for (; (choice = choice_after(value->row, identity, choice)); count++)
        if (choice == now)
            place = count;
    if (count == 0)
        return *value;
    for (int left = ((place + by) % count + count) % count; left >= 0; left--)
        choice = choice_after(value->row, identity, choice);
    return choice ? value_of_choice(value->row, choice) : *value;
}

bool value_is(const struct value *value, const struct identity *identity, const char *name)
{
    const struct choice *choice = value_choice(value, identity);
    return choice && strcmp(choice->name, name) == 0;
}

bool value_fits_mode(const struct value *value, const struct value *mode,
                     const struct identity *identity)
{
    const char *profiles = profiles_of_mode(identity, value_text(mode, identity).text);
    return !setting_is(value->row, "color-profile") || !profiles ||
           has_word(profiles, value_text(value, identity).text);
}

static bool all_are(const struct bytes *data, int (*kind)(int))
{
    for (size_t i = 0; i < data->length; i++)
        if (data->data[i] > 0x7F || !kind(data->data[i]))
            return false;
    return data->length > 0;
}

bool value_number(const struct value *value, int *number)
{
    const struct setting *row = value->row;
    if (row->type != TYPE_NUMBER || value->data.length != 4 || !all_are(&value->data, isxdigit))
        return false;
    char digits[5] = "";
    memcpy(digits, value->data.data, 4);
    *number = (int)strtol(digits, NULL, 16);
    if (*number > INT16_MAX && !setting_has(row, TRAIT_UNSIGNED))
        *number -= 0x10000;
    if (!setting_has(row, TRAIT_PERCENT))
        return true;
    bool within = *number >= row->low && *number <= row->high;
    *number = (int)lround((*number - row->low) * 100.0 / (row->high - row->low));
    return within;
}

struct value value_of_number(const struct setting *row, int number)
{
    if (setting_has(row, TRAIT_PERCENT))
        number = row->low + (number * (row->high - row->low) + 50) / 100;
    return (struct value){row, bytes_of(phrase_of("%04X", (uint16_t)number).text, 4)};
}

bool value_range(const struct setting *row, int *low, int *high)
{
    bool percent = setting_has(row, TRAIT_PERCENT);
    *low = percent ? 0 : row->low;
    *high = percent ? 100 : row->high;
    return *low != *high;
}

size_t alignment_index(int row, int column, int axis)
{
    return ((size_t)row * ALIGNMENT_SIDE + (size_t)column) * 2 + (size_t)axis;
}

int value_table_entry(const struct value *table, size_t index)
{
    const uint8_t *data = table->data.data;
    if (setting_is_gamma_table(table->row))
        return data[2 * index] | data[2 * index + 1] << 8;
    return data[index] > INT8_MAX ? data[index] - 0x100 : data[index];
}

void value_set_table_entry(struct value *table, size_t index, int entry)
{
    uint8_t *data = table->data.data;
    table->data.length = table->row->size;
    if (setting_is_gamma_table(table->row)) {
        data[2 * index] = (uint8_t)entry;
        data[2 * index + 1] = (uint8_t)(entry >> 8);
    } else {
        data[index] = (uint8_t)entry;
    }
}

bool value_has_shape(const struct value *value)
{
    const struct setting *row = value->row;
    size_t length = value->data.length;
    switch (row->type) {
    case TYPE_NUMBER:
        return length == 4 && all_are(&value->data, isxdigit);
    case TYPE_CHOICE:
        /* Series differ on one character or two. */
        return all_are(&value->data, isalnum) &&
               (length <= 2 || (row->choice_count && length == row->choices[0].length) ||
                !row->readable);
    case TYPE_NAME:

    case TYPE_TABLE:
        return length == row->size;
    default:
        return length > 0;
    }
}

bool value_equal(const struct value *a, const struct value *b)
{
    return a->row == b->row && bytes_equal(&a->data, &b->data);
}

static struct phrase unpadded(const struct bytes *data)
{
    size_t length = data->length;
    while (length && (data->data[length - 1] == ' ' || data->data[length - 1] == '\0'))
        length--;
    return phrase_of_bytes(data->data, length);
}

struct phrase value_text(const struct value *value, const struct identity *identity)
{
    const struct setting *row = value->row;
    const struct bytes *data = &value->data;
    const struct choice *choice = value_choice(value, identity);
    int number;
    if (choice)
        return phrase_of("%s", choice->name);
    if (value_number(value, &number))
        return setting_has(row, TRAIT_HUNDREDTHS) ? phrase_of("%.2f", number / 100.0)
                                                  : phrase_of("%d", number);
    if (setting_is(row, "model")) {
        struct identity named = identity_from_reply(data);
        return identity_text(&named);
    }
    if (row->type == TYPE_TABLE)
        return phrase_of("(%zu bytes)", data->length);
    if (row->type == TYPE_MOTOR && data->length == 1 && (data->data[0] | 1) == '1')
        return phrase_of("%s", data->data[0] == '1' ? "start" : "stop");
    /* What cannot be read as a choice may still answer with a flag for each of its values. */
    bool flags = row->read_on && !row->readable && data->length > 1;
    if (row->type == TYPE_TEXT || row->type == TYPE_NAME || row->type == TYPE_ACTION || flags)
        return unpadded(data);
    return phrase_of("unknown (%s)", phrase_of_bytes(data->data, data->length).text);
}

void value_write(struct text *out, const struct value *value, const struct identity *identity)
{
    if (value->row->type != TYPE_TABLE) {
        text_printf(out, "%s", value_text(value, identity).text);
        return;
    }
    for (size_t i = 0; i < TABLE_ENTRIES; i++)
        text_printf(out, "%s%d", i ? " " : "", value_table_entry(value, i));
}

static const struct choice *match(const struct setting *row, model_set scope, const char *typed)
{
    if (setting_is(row, "power") && name_equal(typed, "off"))
        typed = "standby";
    double wanted, offered;
    bool numeric = number_real(typed, &wanted);
    for (size_t i = 0; i < row->choice_count; i++) {
        const struct choice *choice = &row->choices[i];
        if (!(choice->models & scope))
            continue;
        if (number_real(choice->name, &offered) ? numeric && wanted == offered
                                                : name_equal(typed, choice->name))
            return choice;
    }
    return NULL;
}

static void append_choices(const struct setting *row, model_set scope, struct error *error)
{
    size_t listed = 0;
    for (size_t i = 0; i < row->choice_count; i++)
        listed += (row->choices[i].models & scope) != 0;
    if (listed == 0 || listed > 14) {
        error_append(error, "; \"dila describe %s\" lists the values", row->name);
        return;
    }
    const char *lead = "; choose from";
    for (size_t i = 0; i < row->choice_count; i++) {
        const struct choice *choice = &row->choices[i];
        if (choice->models & scope && match(row, scope, choice->name) == choice) {
            error_append(error, "%s %s", lead, choice->name);
            lead = ",";
        }
    }
}

/* What a rule of RULE_FORMERLY says: a name, a space and the data. */
static struct value former_value(const struct setting *row, const struct rule *rule)
{
    const char *data = rule->value + strcspn(rule->value, " ") + 1;
    return (struct value){row, bytes_of(data, strlen(data))};
}

bool value_is_known(const struct value *value, const struct identity *identity)
{
    for (const struct rule *rule = NULL;
         (rule = rule_next(rule, RULE_FORMERLY, value->row->name, identity));) {
        struct value former = former_value(value->row, rule);
        if (value_equal(&former, value))
            return true;
    }
    return value_choice(value, identity) != NULL;
}

static bool parse_choice(const struct setting *row, const struct identity *identity,
                         const char *typed, bool force, struct value *value, struct error *error)
{
    model_set scope = choice_scope(row, identity), elsewhere = 0;
    const struct choice *choice = match(row, scope, typed);
    if (choice) {
        *value = value_of_choice(row, choice);
        return true;
    }

    for (const struct rule *rule = NULL;
         (rule = rule_next(rule, RULE_FORMERLY, row->name, identity));) {
        *value = former_value(row, rule);
        if (name_equal(typed, phrase_of("%.*s", (int)strcspn(rule->value, " "), rule->value).text))
            return true;
    }
    struct nearest nearest = {.typed = typed};
    for (const struct setting *other = row->first; other; other = setting_next_row(other)) {
        choice = match(other, ALL_MODELS, typed);
        if (choice && identity->acquaintance == MODEL_ANY) {
            *value = value_of_choice(other, choice);
            return true;
        }
        for (size_t i = 0; i < other->choice_count; i++) {
            nearest_offer(&nearest, other->choices[i].name);
            if (choice && strcmp(other->choices[i].name, choice->name) == 0)
                elsewhere |= other->choices[i].models;
        }
    }
    if (!elsewhere) {
        error_set(error, STATUS_USAGE, "no %s \"%.60s\"", row->name, typed);
        if (!nearest_append(&nearest, error))
            append_choices(row, scope, error);
        return false;
    }
    /* Forced, the data is that of the nearest model with the value under this same code. */
    for (model_set left = elsewhere; force && left;) {
        model_set closest = identity_nearest(identity, left);
        if ((choice = match(row, closest, typed))) {
            *value = value_of_choice(row, choice);
            return true;
        }
        left &= ~closest;
    }
    if (force)
        error_set(error, STATUS_UNSUPPORTED, "%s has no data for \"%s\"", row->code, typed);
    else
        fail_lacking(identity, phrase_of("%s %s", row->name, typed).text, error);
    append_choices(row, scope, error);
    return false;
}

static bool parse_number(const struct setting *row, const char *typed, bool force,
                         struct value *value, struct error *error)
{
    int low = INT16_MIN, high = INT16_MAX, number;
    const struct phrase digits = number_without(typed, row->unit);
    if (setting_has(row, TRAIT_PERCENT) || (setting_has(row, TRAIT_STRICT) && !force))
        value_range(row, &low, &high);
    if (!number_whole(row->name, digits.text, low, high, &number, error))
        return false;
    *value = value_of_number(row, number);
    return true;
}

static bool parse_name(const char *typed, struct value *value, struct error *error)
{
    value->data = bytes_of(typed, strlen(typed));
    if (value->data.length > value->row->size || (*typed && !all_are(&value->data, isprint)))
        return fail_usage(error,
                          "a name has at most %zu plain ASCII characters; \"%.40s\" does not fit",
                          value->row->size, typed);
    while (value->data.length < value->row->size)
        bytes_add_byte(&value->data, ' ');
    return true;
}

bool value_parse(const struct setting *row, const struct identity *identity, const char *typed,
                 bool force, struct value *value, struct error *error)
{
    *value = (struct value){.row = row};
    switch (row->type) {
    case TYPE_CHOICE:
        return parse_choice(row, identity, typed, force, value, error);
    case TYPE_NUMBER:
        return parse_number(row, typed, force, value, error);
    case TYPE_NAME:
        return parse_name(typed, value, error);
    case TYPE_ACTION:
        return !*typed || fail_usage(error, "%s takes no value", row->name);
    case TYPE_MOTOR:
        if (name_equal(typed, "start") || name_equal(typed, "1"))
            bytes_add_byte(&value->data, '1');
        else if (name_equal(typed, "stop") || name_equal(typed, "0"))
            bytes_add_byte(&value->data, '0');
        return value->data.length ||
               fail_usage(error, "%s is a motor: it takes start or stop", row->name);
    case TYPE_TABLE:
        return fail_usage(error, "%s is a table; use \"%s\"", row->name,
                          setting_is_gamma_table(row) ? "curve put" : "align");
    default:
        value->data = bytes_of(typed, strlen(typed));
        return true;
    }
}
