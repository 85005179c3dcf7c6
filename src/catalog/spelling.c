#include "catalog/spelling.h"

#include "base/number.h"
#include "base/portable.h"
#include "protocol/frame.h"
#include "protocol/notation.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { RAW_LIMIT = 10 };

static bool is_unconfirmed_table(const struct setting *row, const struct identity *identity)
{
    return row->type == TYPE_TABLE && !setting_layout_is_known(row, identity);
}

static struct phrase seal_of(const struct value *table)
{
    return phrase_of("as-read:%s", phrase_of_digest(table->data.data, table->data.length, 8).text);
}

static bool is_sealed(const struct value *table, const char *text)
{
    return find_any_case(text, seal_of(table).text) != NULL;
}

static bool check_entries(const struct value *table, struct error *error)
{
    bool gamma = setting_is_gamma_table(table->row);
    int low = gamma ? 0 : -ALIGNMENT_LIMIT, high = gamma ? GAMMA_TOP : ALIGNMENT_LIMIT;
    size_t used = gamma ? GAMMA_POINTS : 2 * ALIGNMENT_SIDE * ALIGNMENT_SIDE;
    for (size_t i = 0; i < used; i++)
        if (value_table_entry(table, i) < low || value_table_entry(table, i) > high)
            return fail_usage(error, "number %zu of %s is %d, outside %d to %d", i + 1,
                              table->row->name, value_table_entry(table, i), low, high);
    return true;
}

static bool parse_table(const char *text, struct value *table, struct error *error)
{
    bool gamma = setting_is_gamma_table(table->row);
    size_t count = 0;
    for (const char *at = text;
         *(at += strspn(at, " \t,")) && strncasecmp(at, "as-read:", 8) != 0;) {
        int length = (int)LESSER(strcspn(at, " \t,"), 40), entry;
        if (!number_whole("a table's entry", phrase_of("%.*s", length, at).text,
                          gamma ? 0 : INT8_MIN, gamma ? UINT16_MAX : INT8_MAX, &entry, error))
            return false;
        if (count < TABLE_ENTRIES)
            value_set_table_entry(table, count, entry);
        count++;
        at += length;
    }
    if (count != TABLE_ENTRIES)
        return fail_usage(error, "%s needs %d numbers, and has %zu", table->row->name,
                          TABLE_ENTRIES, count);
    return is_sealed(table, text) || check_entries(table, error);
}

bool spelling_parse(const struct setting *row, const struct identity *identity, const char *text,
                    struct value *value, struct error *error)
{
    *value = (struct value){.row = row};
    if (row->type == TYPE_TABLE)
        return parse_table(text, value, error);
    if (strncasecmp(text, "raw:", 4) == 0) {
        if (!notation_read(text + 4, &value->data, error))
            return false;
        bool fits = value->data.length <= GREATER(row->size, RAW_LIMIT) &&
                    !memchr(value->data.data, FRAME_END, value->data.length);
        return fits || fail_usage(error, "\"%.40s\" cannot be data of %s", text, row->name);
    }
    size_t length = strlen(text);
    if (length >= 2 && text[0] == '"' && text[length - 1] == '"')
        return value_parse(row, identity, phrase_of("%.*s", (int)length - 2, text + 1).text, false,
                           value, error);
    return value_parse(row, identity, text, false, value, error);
}

char *spelling_of_raw(const struct value *value)
{
    struct text out = {0};
    text_printf(&out, "raw:");
    for (size_t i = 0; i < value->data.length; i++)
        text_printf(&out, "%02X", value->data.data[i]);
    return out.data;
}

char *spelling_of(const struct value *value, const struct identity *identity)
{
    struct text out = {0};
    struct value back;
    struct error error;
    const char *quote = value->row->type == TYPE_NAME ? "\"" : "";
    text_printf(&out, "%s", quote);
    value_write(&out, value, identity);
    text_printf(&out, "%s", quote);

    if (value->row->type == TYPE_TABLE) {
        if (is_unconfirmed_table(value->row, identity) || !check_entries(value, &error))
            text_printf(&out, " %s", seal_of(value).text);
    } else if (!spelling_parse(value->row, identity, out.data, &back, &error) ||
               !value_equal(&back, value) || memchr(value->data.data, '"', value->data.length)) {
        text_free(&out);
        return spelling_of_raw(value);
    }
    return out.data;
}

bool spelling_is_trusted(const struct value *value, const struct identity *identity,
                         const char *text)
{
    return !setting_is_gamma_table(value->row) || !is_unconfirmed_table(value->row, identity) ||
           is_sealed(value, text);
}
