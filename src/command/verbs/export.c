/* export. */
#include "base/names.h"
#include "command/verb.h"
#include "projector/write.h"
#include "protocol/infrared.h"
#include "protocol/notation.h"

#include <stdlib.h>
#include <string.h>

/* The first three are those of enum notation. */
enum format { FORMAT_HEX, FORMAT_CRESTRON, FORMAT_AMX, FORMAT_PRONTO, FORMAT_LIRC, FORMAT_CSV };

struct export
{
    enum format format;
    struct identity identity;
    enum remote_code remote;
    bool whole_list;
    struct text out;
};

struct exported {
    struct phrase command;
    struct bytes frame;
    const struct key *key; /* that does the same by infrared, or NULL */
    enum support support;
};

static bool is_infrared(const struct export *export)
{
    return export->format == FORMAT_PRONTO || export->format == FORMAT_LIRC;
}

/* Over infrared, the first power off only asks whether it is meant. */
static bool is_sent_twice(const struct exported *item)
{
    return item->key && strcmp(item->key->name, "power-off") == 0;
}

static void add_csv(struct export *export, const struct exported *item)
{
    struct text *out = &export->out;
    /* Each cell starts with a verb or a hex digit, so no spreadsheet takes one for a formula. */
    bool quoted = strpbrk(item->command.text, ",\"") != NULL;
    text_add(out, "\"", quoted);
    for (const char *at = item->command.text; *at; at++)
        text_printf(out, *at == '"' ? "%c\"" : "%c", *at);
    text_printf(out, "%s,%s,", quoted ? "\"" : "", support_name(item->support));
    notation_write(out, NOTATION_HEX, &item->frame);
    text_add(out, ",", 1);
    if (item->key)
        infrared_pronto(out, export->remote, item->key->code);
}

static void add(struct export *export, const struct exported *item)
{
    struct text *out = &export->out;
    bool doubtful = export->whole_list && item->support != SUPPORTED;
    if (is_infrared(export) && !item->key)
        return;
    if (export->format == FORMAT_LIRC) {
        infrared_lirc_key(out, item->key->name, item->key->code,
                          !is_sent_twice(item) ? (doubtful ? "unverified" : NULL)
                          : doubtful           ? "unverified; send it twice"
                                               : "send it twice");
        return;
    }
    if (export->format == FORMAT_CSV) {
        add_csv(export, item);
    } else {
        if (export->whole_list)
            text_printf(
                out, "%-44s ",
                phrase_of("%s%s%s", item->command.text, doubtful ? " (unverified)" : "",
                          is_infrared(export) && is_sent_twice(item) ? " (send it twice)" : "")
                    .text);
        if (export->format == FORMAT_PRONTO)
            infrared_pronto(out, export->remote, item->key->code);
        else
            notation_write(out, (enum notation) export->format, &item->frame);
    }
    text_add(out, "\n", 1);
}

static struct exported key_item(const struct export *export, const struct key *key)
{
    return (struct exported){phrase_of("press %s", key->name), frame_key(export->remote, key->code),
                             key, key_support(key, &export->identity)};
}

static struct exported get_item(const struct export *export, const struct setting *row)
{
    return (struct exported){phrase_of("get %s", row->name),
                             frame_build(HEADER_ENQUIRY, row->code, NULL), NULL,
                             row_support(row, &export->identity, ACCESS_READ)};
}

static struct exported set_item(const struct export *export, const struct value *value)
{
    const struct setting *row = value->row;
    struct phrase text = value_text(value, &export->identity);
    return (struct exported){
        phrase_of("set %s%s%s", row->name, *text.text ? " " : "", text.text),
        frame_build(HEADER_OPERATION, row->code, &value->data),
        row->type == TYPE_CHOICE ? key_for(&export->identity, row->name, text.text) : NULL,
        row_support(row, &export->identity, ACCESS_WRITE)};
}

/* A number is listed at the ends and the middle of its range, to show the pattern. */
static void add_writes(struct export *export, const struct setting *row)
{
    struct value values[128];
    size_t count = 0;
    int low, high;
    for (size_t i = 0; i < row->choice_count && count < COUNT_OF(values); i++)
        if (row->choices[i].models & choice_scope(row, &export->identity) &&
            choice_is_writable(row, &row->choices[i]))
            values[count++] = value_of_choice(row, &row->choices[i]);
    if (row->type == TYPE_NUMBER) {
        value_range(row, &low, &high);
        if (low < 0)
            values[count++] = value_of_number(row, low);
        values[count++] = value_of_number(row, 0);
        if (high > 0)
            values[count++] = value_of_number(row, high);
    } else if (row->type == TYPE_MOTOR) {
        values[count++] = (struct value){row, bytes_of("1", 1)};
        values[count++] = (struct value){row, bytes_of("0", 1)};
    } else if (row->type == TYPE_ACTION) {
        values[count++] = (struct value){.row = row};
    }
    for (size_t i = 0; i < count; i++) {
        struct exported item = set_item(export, &values[i]);
        add(export, &item);
    }
}

static void add_everything(struct export *export)
{
    const struct identity *identity = &export->identity;
    if (export->format == FORMAT_CSV)
        text_printf(&export->out, "command,support,hex,pronto\n");
    for (size_t i = 0; !is_infrared(export) && i < catalog_setting_count; i++) {
        const struct setting *row = &catalog_settings[i];
        struct exported get = get_item(export, row);
        if (row != setting_row(row->first, identity) || row->type == TYPE_TABLE ||
            !setting_is_offered(row->first, identity))
            continue;
        if (get.support != UNSUPPORTED)
            add(export, &get);
        if (row_support(row, identity, ACCESS_WRITE) != UNSUPPORTED)
            add_writes(export, row);
    }
    for (size_t i = 0; i < catalog_key_count; i++) {
        struct exported item = key_item(export, &catalog_keys[i]);
        if (key_is_offered(item.key, identity))
            add(export, &item);
    }
}

/* None of the strings works without this. */
static void add_connecting(struct call *call, struct export *export)
{
    const struct model *model = export->identity.model;
    const char *mark = export->format == FORMAT_HEX ? "#" : "//";
    const char *const lines[] = {
        "RS-232: 19200 baud, 8N1, no flow control, over a null-modem cable.",
        model->lan ? "LAN: TCP port 20554. The projector says PJ_OK; answer PJREQ within 5 s, and "
                     "wait for PJACK."
                   : "This model has no LAN.",
        !model->lan ? NULL
        : strcmp(model->password, "sha256") == 0
            ? "With a password, answer PJREQ_ and the lower-case hex SHA-256 of the password "
              "followed by JVCKWPJ."
        : strcmp(model->password, "plain") == 0
            ? "With a password, answer PJREQ_ and the password, padded with 00 bytes to 10."
            : "This model has no password.",
        model->lan ? "It takes one connection, and closes that after 5 s of silence." : NULL,
        "Send nothing until the last command is acked."};
    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        if (lines[i] && export->format != FORMAT_CSV)
            text_printf(&export->out, "%s %s\n", mark, lines[i]);
        else if (lines[i] && !call->check) /* a table has to start with its header */
            notice(call->context, "%s", lines[i]);
    }
}

static bool find_write(struct call *call, const struct export *export,
                       const struct setting *setting, struct exported *item)
{
    struct value value;
    char *typed = call_rest(call, 2);
    /* Infrared needs only the key, which some models have without the direct command. */
    const struct key *key = is_infrared(export) && setting->type == TYPE_CHOICE
                                ? key_for(&export->identity, setting->name, typed)
                                : NULL;
    bool found =
        key || write_check(&export->identity, setting, typed, call_how(call), &value, call->error);
    free(typed);
    if (found)
        *item = key ? key_item(export, key) : set_item(export, &value);
    return found;
}

static bool find_item(struct call *call, const struct export *export, struct exported *item)
{
    static const char *const verbs_taken[] = {"set", "get", "press"};
    const char *const *verb =
        NAME_LOOKUP("command to export", call->args[0], verbs_taken, call->error);
    if (!verb)
        return false;
    if (call->count < 2 || (verb != verbs_taken && call->count > 2))
        return fail_usage(call->error, "export takes set NAME VALUE, get NAME or press KEY");
    if (strcmp(*verb, "press") == 0) {
        const struct key *key = key_find(call->args[1], call->error);
        if (key)
            *item = key_item(export, key);
        return key && (call->force || key_check(key, &export->identity, call->error));
    }
    const struct setting *setting = setting_find(call->args[1], call->error);
    if (!setting)
        return false;
    if (!export->identity.model && !setting_has(setting, TRAIT_BASIC))
        return fail_usage(call->error, "export needs --model: the data differs between models");
    if (verb == verbs_taken)
        return find_write(call, export, setting, item);
    *item = get_item(export, setting_row(setting, &export->identity));
    return item->support != UNSUPPORTED || call->force ||
           fail_lacking(&export->identity, phrase_of("%s enquiry", setting->name).text,
                        call->error);
}

static bool build(struct call *call, struct export *export)
{
    struct exported item = {0};
    if (export->whole_list && !export->identity.model)
        return fail_usage(call->error, "export needs --model; \"dila list models\" names them");
    if (!export->whole_list && !find_item(call, export, &item))
        return false;
    if (!export->whole_list && is_infrared(export) && !item.key)
        return fail(call->error, STATUS_UNSUPPORTED,
                    "\"%s\" has no handset key on the %s, so no infrared code", item.command.text,
                    identity_label(&export->identity).text);
    if (export->format == FORMAT_LIRC)
        infrared_lirc_head(&export->out, export->remote,
                           export->identity.model ? export->identity.model->names[0] : "DILA");
    if (export->whole_list && !is_infrared(export))
        add_connecting(call, export);
    if (export->whole_list)
        add_everything(export);
    else
        add(export, &item);
    if (export->format == FORMAT_LIRC)
        infrared_lirc_tail(&export->out);
    if (!call->check && (is_infrared(export) || export->format == FORMAT_CSV) &&
        (export->whole_list ? export->format == FORMAT_CSV : is_sent_twice(&item)))
        notice(call->context, "over infrared, power off must be sent twice");
    if (!export->whole_list && item.support == UNVERIFIED && !call->check)
        notice(call->context, "that is unverified on the %s",
               identity_label(&export->identity).text);
    return true;
}

bool verb_export(struct call *call)
{
    static const char *const formats[] = {"hex", "crestron", "amx", "pronto", "lirc", "csv"};
    const char *typed = call->options[OPT_FORMAT], *remote = call->options[OPT_REMOTE_CODE];
    const char *const *format = NAME_LOOKUP("format", typed ? typed : "hex", formats, call->error);
    struct export export = {.remote = call->projector->remote_code, .whole_list = call->count == 0};
    if (!format || !call_model(call, &export.identity) ||
        (remote && !remote_code_parse(remote, &export.remote, call->error)))
        return false;
    if (need_if_named(call) == NEEDS_MODEL && call_is_check(call, NEEDS_MODEL))
        return true;
    export.format = (enum format)(format - formats);
    bool ok = build(call, &export) &&
              (call->check || context_write(call->context, "-", &export.out, call->error));
    text_free(&export.out);
    return ok;
}
