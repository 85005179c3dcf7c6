#include "ui/terminal/keys.h"

#include "base/names.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

static const struct named_key {
    const char *name;
    int code;
    const char *cap;
} named_keys[] = {
    {"Up", K_UP, "↑"},
    {"Down", K_DOWN, "↓"},
    {"Left", K_LEFT, "←"},
    {"Right", K_RIGHT, "→"},
    {"Enter", K_ENTER, "Enter"},
    {"Backspace", K_BACKSPACE, "⌫"},
    {"Tab", K_TAB, "Tab"},
    {"Shift-Tab", K_BACK_TAB, "S-Tab"},
    {"Esc", K_ESCAPE, "Esc"},
    {"Space", ' ', "Space"},
    {"Home", K_HOME, "Home"},
    {"End", K_END, "End"},
    {"Insert", K_INSERT, "Ins"},
    {"Delete", K_DELETE, "Del"},
    {"PageUp", K_PAGE_UP, "PgUp"},
    {"PageDown", K_PAGE_DOWN, "PgDn"},
    {"Center", K_CENTER, "Ctr"},
};

bool key_code_parse(const char *name, int *code, struct error *error)
{
    bool control = strlen(name) == 6 && strncasecmp(name, "Ctrl", 4) == 0 && strchr("-+_", name[4]);
    if (strlen(name) == 1 && isgraph((unsigned char)*name)) {
        *code = (unsigned char)*name;
        return true;
    }
    if (control && isalpha((unsigned char)name[5])) {
        *code = CONTROL(name[5]);
        return !strchr("chijmz", tolower((unsigned char)name[5])) ||
               fail_usage(error, "%s cannot be bound", name);
    }
    for (*code = K_F1; *code <= K_F12; ++*code)
        if (name_equal(name, key_code_name(*code).text))
            return true;
    const struct named_key *key = NAME_LOOKUP("keyboard key", name, named_keys, error);
    if (key)
        *code = key->code;
    return key != NULL;
}

static struct phrase spell(int code, bool cap)
{
    for (size_t i = 0; i < COUNT_OF(named_keys); i++)
        if (named_keys[i].code == code)
            return phrase_of("%s", cap ? named_keys[i].cap : named_keys[i].name);
    if (code >= K_F1)
        return phrase_of("F%d", code - K_F1 + 1);
    return code < ' ' ? phrase_of("%s%c", cap ? "^" : "Ctrl-", code + '@') : phrase_of("%c", code);
}

struct phrase key_code_name(int code)
{
    return spell(code, false);
}

struct phrase key_code_cap(int code)
{
    return spell(code, true);
}

bool key_code_is_text(int code)
{
    return code >= ' ' && code < K_UP && code != K_BACKSPACE;
}
