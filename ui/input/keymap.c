#include "ui/input/keymap.h"

#include "base/names.h"
#include "format/store.h"
#include "format/textfile.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static struct binding *find_exactly(const struct keymap *keymap, const char *scope, int code)
{
    for (size_t i = 0; i < keymap->count; i++)
        if (keymap->bindings[i].code == code && strcmp(keymap->bindings[i].scope, scope) == 0)
            return &keymap->bindings[i];
    return NULL;
}

const struct binding *keymap_find(const struct keymap *keymap, const char *panel, int code)
{
    const struct binding *binding = find_exactly(keymap, panel, code);
    return binding ? binding : find_exactly(keymap, "global", code);
}

int keymap_key_for(const struct keymap *keymap, const char *panel, const char *command)
{
    for (size_t i = keymap->count; i--;) {
        const struct binding *binding = &keymap->bindings[i];
        if (strcmp(binding->command, command) == 0 &&
            keymap_find(keymap, panel, binding->code) == binding)
            return binding->code;
    }
    return 0;
}

static void unbind(struct keymap *keymap, const char *scope, int code)
{
    struct binding *binding = find_exactly(keymap, scope, code);
    if (!binding)
        return;
    free(binding->command);
    memmove(binding, binding + 1,
            (size_t)(keymap->bindings + --keymap->count - binding) * sizeof *binding);
}

static bool parse_line(struct keymap *keymap, char *line, const struct keymap_rules *rules,
                       struct error *error)
{
    static const char *const kinds[] = {"bind", "unbind"};
    const char *const *kind = NAME_LOOKUP("key-map word", line_word(&line), kinds, error);
    const char *typed_scope = line_word(&line), *key = line_word(&line), *scope;
    int code;
    if (!kind)
        return false;
    line = line_uncommented(line);
    if (!*key || (kind == kinds) != (*line != '\0'))
        return fail_usage(error, "expected \"bind SCOPE KEY COMMAND\" or \"unbind SCOPE KEY\"");
    if (!(scope = rules->find_scope(typed_scope, error)) || !key_code_parse(key, &code, error) ||
        (*line && rules->check_command && !rules->check_command(rules->owner, line, error)))
        return false;
    unbind(keymap, scope, code);
    if (*line) {
        keymap->bindings = grow(keymap->bindings, keymap->count, sizeof *keymap->bindings);
        keymap->bindings[keymap->count++] = (struct binding){scope, code, duplicate(line)};
    }
    return true;
}

bool keymap_parse(struct keymap *keymap, char *text, const char *name,
                  const struct keymap_rules *rules, struct error *error)
{
    struct lines lines = lines_of(text);
    size_t taken = 0;
    for (char *line; (line = lines_next(&lines));) {
        if (*line == '#')
            continue;
        if (++taken > BINDINGS_MAX)
            return fail_usage(error, "%s:%zu: a key map has at most %d lines of bindings", name,
                              lines.number, BINDINGS_MAX);
        if (!parse_line(keymap, line, rules, error))
            return fail_at(error, name, lines.number);
    }
    return true;
}

static bool load_builtin(struct keymap *keymap, const struct builtin_keymap *builtin,
                         const struct keymap_rules *rules, struct error *error)
{
    struct text text = {0};
    for (const char *const *line = builtin->lines; *line; line++)
        text_printf(&text, "%s\n", *line);
    bool loaded = keymap_parse(keymap, text.data, builtin->name, rules, error);
    text_free(&text);
    return loaded;
}

static bool load_file(struct keymap *keymap, const char *path, const struct keymap_rules *rules,
                      struct error *error)
{
    char *text = textfile_read(path, error);
    bool loaded = text && keymap_parse(keymap, text, path, rules, error);
    free(text);
    return loaded;
}

static bool load_chosen(struct keymap *keymap, const char *chosen, const struct keymap_rules *rules,
                        struct error *error)
{
    const struct builtin_keymap *builtin = NAME_LOOKUP("key map", chosen, builtin_keymaps, error);
    if (builtin)
        return load_builtin(keymap, builtin, rules, error);
    return (strchr(chosen, '/') || access(chosen, F_OK) == 0) &&
           load_file(keymap, chosen, rules, error);
}

bool keymap_load(struct keymap *keymap, const char *chosen, const struct keymap_rules *rules,
                 struct error *error)
{
    char *own = store_config_path("keymap");
    char *first = duplicate(rules->first_lines ? rules->first_lines : "");
    bool loaded = keymap_parse(keymap, first, "default", rules, error) &&
                  load_builtin(keymap, &builtin_keymaps[0], rules, error) &&
                  (!chosen || load_chosen(keymap, chosen, rules, error)) &&
                  (!own || access(own, F_OK) != 0 || load_file(keymap, own, rules, error));
    free(first);
    free(own);
    return loaded;
}

void keymap_free(struct keymap *keymap)
{
    for (size_t i = 0; i < keymap->count; i++)
        free(keymap->bindings[i].command);
    free(keymap->bindings);
    *keymap = (struct keymap){0};
}
