#include "command/json.h"

cJSON *json_of_value(const struct value *value, const struct identity *identity)
{
    int number;
    if (!value)
        return cJSON_CreateNull();
    if (value_number(value, &number))
        return cJSON_CreateNumber(setting_has(value->row, TRAIT_HUNDREDTHS) ? number / 100.0
                                                                            : number);
    if (value->row->type != TYPE_TABLE)
        return cJSON_CreateString(value_text(value, identity).text);
    cJSON *list = cJSON_CreateArray();
    for (size_t i = 0; i < TABLE_ENTRIES; i++)
        cJSON_AddItemToArray(list, cJSON_CreateNumber(value_table_entry(value, i)));
    return list;
}

void say_json(struct context *context, cJSON *json)
{
    char *text = cJSON_PrintUnformatted(json);
    if (text)
        say(context, "%s", text);
    cJSON_free(text);
    cJSON_Delete(json);
}
