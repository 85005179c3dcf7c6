/* list and describe. */
#include "base/names.h"
#include "catalog/rule.h"
#include "command/json.h"
#include "command/verb.h"
#include "format/own/backups.h"
#include "link/serial.h"

#include "share/local.h"
#include "share/roster.h"

#include <math.h>
#include <string.h>

static const char *const type_names[] = {"choice", "number", "text", "action",
                                         "motor",  "name",   "table"};

/* One list, as columns or as JSON. */
struct listing {
    struct context *context;
    const struct identity *identity;
    cJSON *json;
    size_t rows;
};

struct column {
    const char *name, *text;
    int width;
};

static void add_row(struct listing *listing, const struct column *columns, size_t count)
{
    struct text line = {0};
    cJSON *object = listing->json ? cJSON_CreateObject() : NULL;
    for (size_t i = 0; i < count; i++) {
        text_printf(&line, "%-*s ", columns[i].width, columns[i].text);
        if (object)
            cJSON_AddStringToObject(object, columns[i].name, columns[i].text);
    }
    if (object)
        cJSON_AddItemToArray(listing->json, object);
    else
        say(listing->context, "%s", trim(line.data));
    listing->rows++;
    text_free(&line);
}

static const char *access_name(const struct setting *row)
{
    return !row->writable ? "r" : row->readable ? "rw" : "w";
}

static const char *standing(const struct identity *identity, enum support support)
{
    return identity->acquaintance == MODEL_ANY ? "" : support_name(support);
}

static void list_settings(struct listing *listing)
{
    for (size_t i = 0; i < catalog_setting_count; i++) {
        const struct setting *row = &catalog_settings[i];
        enum support support = setting_presence(row, listing->identity);
        const struct column columns[] = {{"name", row->name, 29},
                                         {"type", type_names[row->type], 7},
                                         {"access", access_name(row), 3},
                                         {"support", standing(listing->identity, support), 0}};
        if (row == row->first && setting_is_offered(row, listing->identity))
            add_row(listing, columns, COUNT_OF(columns));
    }
}

static void list_keys(struct listing *listing)
{
    for (size_t i = 0; i < catalog_key_count; i++) {
        const struct key *key = &catalog_keys[i];
        enum support support = key_support(key, listing->identity);
        struct phrase code = phrase_of("%02X", key->code);
        const struct column columns[] = {{"name", key->name, 36},
                                         {"code", code.text, 3},
                                         {"support", standing(listing->identity, support), 0}};
        if (key_is_offered(key, listing->identity))
            add_row(listing, columns, COUNT_OF(columns));
    }
}

static void list_models(struct listing *listing)
{
    for (size_t i = 0; i < catalog_model_count; i++) {
        const struct model *model = &catalog_models[i];
        struct phrase names = phrase_of("%s", model->names[0]);
        for (const char *const *name = model->names + 1; *name; name++)
            names = phrase_of("%s %s", names.text, *name);
        const struct column columns[] = {{"code", model->code, 5},
                                         {"series", model->series, 6},
                                         {"links", model->lan ? "RS-232 LAN" : "RS-232", 11},
                                         {"names", names.text, 0}};
        add_row(listing, columns, COUNT_OF(columns));
    }
}

static void add_port(void *listing, const char *path, const char *description)
{
    const struct column columns[] = {{"path", path, 16}, {"description", description, 0}};
    add_row(listing, columns, COUNT_OF(columns));
}

static void list_ports(struct listing *listing)
{
    serial_list(add_port, listing);
    if (listing->rows == 0)
        notice(listing->context, "this machine has no serial ports");
}

static void list_backups(struct listing *listing)
{
    struct backups backups = backups_find();
    int widest = 0;
    for (size_t i = 0; i < backups.count; i++)
        widest = GREATER(widest, (int)strlen(backups.items[i].projector.text));
    for (size_t i = 0; i < backups.count; i++) {
        const struct backup *backup = &backups.items[i];
        const struct column columns[] = {
            {"date", backup->date.text, 20},
            {"projector", *backup->projector.text ? backup->projector.text : "unknown",
             GREATER(widest, 7) + 1},
            {"before", backup->before.text, 15},
            {"path", backup->path, 0}};
        add_row(listing, columns, COUNT_OF(columns));
    }
    if (backups.count == 0)
        notice(listing->context, "there are no backups yet");
    backups_free(&backups);
}

static const char *text_in(const cJSON *object, const char *name)
{
    const char *text = cJSON_GetStringValue(cJSON_GetObjectItem(object, name));
    return text ? text : "?";
}

static double number_in(const cJSON *object, const char *name)
{
    return cJSON_GetNumberValue(cJSON_GetObjectItem(object, name));
}

/* It asks the dila that holds the link, and sends the projector nothing. */
static void list_clients(struct listing *listing)
{
    struct context *context = listing->context;
    const int fd = context->share ? local_share_find_holder(context->projector->session) : -1;
    cJSON *roster = fd < 0 ? NULL : roster_ask(context->projector->loop, fd);
    const cJSON *holder = cJSON_GetObjectItem(roster, "holder"),
                *clients = cJSON_GetObjectItem(roster, "clients");
    if (!roster)
        notice(context, fd < 0 ? "no dila of yours holds the link"
                               : "the dila that holds the link does not answer");
    if (listing->json) {
        cJSON_Delete(listing->json);
        listing->json =
            roster ? roster : cJSON_Parse("{\"holder\":null,\"reachable\":null,\"clients\":[]}");
        return;
    }
    if (roster)
        say(context, "%s (process %.0f) holds the link, since %s\nthe projector is %s\n%s",
            text_in(holder, "program"), number_in(holder, "pid"), text_in(holder, "since"),
            cJSON_IsTrue(cJSON_GetObjectItem(roster, "reachable")) ? "reachable" : "not reachable",
            cJSON_GetArraySize(clients) ? "client                       age  commands"
                                        : "there are no clients");
    for (const cJSON *client = clients ? clients->child : NULL; client; client = client->next) {
        const double age = number_in(client, "age");
        say(context, "%-22s %3.0f:%02.0f:%02.0f %9.0f", text_in(client, "address"),
            floor(age / 3600), fmod(floor(age / 60), 60), fmod(age, 60),
            number_in(client, "commands"));
    }
    cJSON_Delete(roster);
}

bool verb_list(struct call *call)
{
    static const struct kind {
        const char *name;
        void (*list)(struct listing *listing);
        bool by_model;
    } kinds[] = {{"settings", list_settings, true}, {"keys", list_keys, true},
                 {"models", list_models, false},    {"ports", list_ports, false},
                 {"backups", list_backups, false},  {"clients", list_clients, false}};
    const struct kind *kind = NAME_LOOKUP("list", call->args[0], kinds, call->error);
    struct identity identity;
    if (!kind || !call_model(call, &identity))
        return false;
    if (kind->list == list_clients && !call->context->has_target && !call->context->files_unchecked)
        return fail_usage(call->error, "whose clients? Name the projector with -p");
    if (call_is_check(call, kind->by_model ? need_if_named(call) : NEEDS_NOTHING))
        return true;
    struct listing listing = {call->context, &identity, call->json ? cJSON_CreateArray() : NULL, 0};
    kind->list(&listing);
    if (kind->by_model && call->context->has_target && identity.acquaintance == MODEL_ANY)
        notice(
            call->context,
            "these are of all models, and yours has only some; give -p or --model to list those");
    if (listing.json)
        say_json(call->context, listing.json);
    return true;
}

/* Whole series by their name, and other models by their code. */
static struct phrase models_text(model_set set)
{
    struct phrase text = phrase_of("%s", set == ALL_MODELS ? "all" : "");
    for (size_t i = 0; set != ALL_MODELS && i < catalog_model_count; i++) {
        const struct model *model = &catalog_models[i];
        bool whole = true;
        for (size_t j = 0; j < catalog_model_count; j++)
            whole = whole && (catalog_models[j].generation != model->generation || set >> j & 1);
        const char *name = whole ? model->series : model->code;
        if (set >> i & 1 && !has_word(text.text, name))
            text = phrase_of("%s%s%s", text.text, *text.text ? " " : "", name);
    }
    return text;
}

static void add_fact(struct listing *listing, const char *name, const char *text)
{
    if (*text && listing->json)
        cJSON_AddStringToObject(cJSON_GetArrayItem(listing->json, (int)listing->rows - 1), name,
                                text);
    else if (*text)
        say(listing->context, "  %-11s %s", name, text);
}

static void describe_values(struct listing *listing, const struct setting *row)
{
    struct text values = {0};
    model_set scope = choice_scope(row, listing->identity);
    int low, high;
    for (size_t i = 0; i < row->choice_count; i++)
        if (row->choices[i].models & scope && !has_word(text_string(&values), row->choices[i].name))
            text_printf(&values, "%s%s", values.length ? " " : "", row->choices[i].name);
    add_fact(listing, "values", text_string(&values));
    text_free(&values);
    if (value_range(row, &low, &high))
        add_fact(listing, "range", phrase_of("usually %d to %d", low, high).text);
    add_fact(listing, "unit", row->unit);
}

static void describe_row(struct listing *listing, const struct setting *row)
{
    const struct identity *identity = listing->identity;
    const struct column columns[] = {{"name", row->name, 0},
                                     {"type", type_names[row->type], 0},
                                     {"access", access_name(row), 0}};
    add_row(listing, columns, COUNT_OF(columns));
    add_fact(listing, "code", row->code);
    describe_values(listing, row);
    if (row->readable)
        add_fact(listing, "reading", standing(identity, row_support(row, identity, ACCESS_READ)));
    if (row->writable)
        add_fact(listing, "writing", standing(identity, row_support(row, identity, ACCESS_WRITE)));
    add_fact(listing, "models", models_text(row->models).text);
    add_fact(listing, "unverified", models_text(row->unverified).text);
    const char *firmware = rule_value(RULE_FROM_FIRMWARE, row->name, identity);
    add_fact(listing, "firmware", firmware ? phrase_of("from %s", firmware).text : "");
    add_fact(listing, "source", row->source);
    add_fact(listing, "note", row->note);
}

static void describe_key(struct listing *listing, const struct key *key)
{
    const struct column columns[] = {{"name", key->name, 0}, {"type", "key", 0}};
    add_row(listing, columns, COUNT_OF(columns));
    add_fact(listing, "code", phrase_of("%02X", key->code).text);
    add_fact(listing, "pressing", standing(listing->identity, key_support(key, listing->identity)));
    add_fact(listing, "models", models_text(key->models).text);
    add_fact(listing, "source", key->source);
    add_fact(listing, "note", key->note);
}

bool verb_describe(struct call *call)
{
    struct identity identity;
    const struct key *key = key_find(call->args[0], NULL);
    const struct setting *setting = setting_find(call->args[0], NULL);
    if (!setting && !key) {
        struct nearest nearest = {.typed = call->args[0]};
        for (size_t i = 0; i < catalog_setting_count + catalog_key_count; i++)
            nearest_offer(&nearest, i < catalog_setting_count
                                        ? catalog_settings[i].name
                                        : catalog_keys[i - catalog_setting_count].name);
        error_set(call->error, STATUS_USAGE, "no setting or key \"%.60s\"", call->args[0]);
        nearest_append(&nearest, call->error);
        return false;
    }
    if (!call_model(call, &identity))
        return false;
    if (call_is_check(call, need_if_named(call)))
        return true;
    struct listing listing = {call->context, &identity, call->json ? cJSON_CreateArray() : NULL, 0};
    for (const struct setting *row = setting; row; row = setting_next_row(row))
        if (!identity.model || row == setting_row(setting, &identity))
            describe_row(&listing, row);
    if (key)
        describe_key(&listing, key);
    if (listing.json)
        say_json(call->context, listing.json);
    return true;
}
