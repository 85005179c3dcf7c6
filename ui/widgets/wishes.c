#include "ui/widgets/wishes.h"

#include "format/script.h"

#include <ctype.h>
#include <stdlib.h>

struct wish *wish_for(struct wishes *wishes, enum wish_kind kind, const char *format, ...)
{
    struct text text = {0};
    va_list args;
    va_start(args, format);
    text_add(&text, "", 0);
    text_vprintf(&text, format, args);
    va_end(args);
    wishes->items = grow(wishes->items, wishes->count, sizeof *wishes->items);
    wishes->items[wishes->count] = (struct wish){kind, WISH_TYPED, text.data};
    return &wishes->items[wishes->count++];
}

void wish_command_with(struct wishes *wishes, const char *prefix, const char *word)
{
    struct text quoted = {0};
    script_quote(&quoted, word);
    wish_for(wishes, WISH_TYPED, "%s %s%s", prefix,
             *word == '-' && !isdigit((unsigned char)word[1]) ? "-- " : "", quoted.data);
    text_free(&quoted);
}

void wish_question(struct wishes *wishes, const char *prompt, enum wish_kind then, const char *text)
{
    struct wish *wish = wish_for(wishes, WISH_QUESTION, "%s", text);
    wish->prompt = phrase_of("%s", prompt);
    wish->then = then;
}

void wish_entry(struct wishes *wishes, const char *prompt, const char *initial, enum wish_kind then,
                const char *text)
{
    struct wish *wish = wish_for(wishes, WISH_ENTRY, "%s", text);
    wish->prompt = phrase_of("%s", prompt);
    wish->initial = phrase_of("%s", initial);
    wish->then = then;
}

struct menu *wish_menu(struct wishes *wishes, const char *title)
{
    return &wish_for(wishes, WISH_MENU, "%s", title)->menu;
}

void wishes_free(struct wishes *wishes)
{
    for (size_t i = 0; i < wishes->count; i++) {
        free(wishes->items[i].text);
        menu_free(&wishes->items[i].menu);
    }
    free(wishes->items);
    *wishes = (struct wishes){0};
}

void menu_add(struct menu *menu, const char *label, const char *detail, const char *data,
              bool current)
{
    if (current)
        menu->current = menu->count;
    menu->items = grow(menu->items, menu->count, sizeof *menu->items);
    menu->items[menu->count++] =
        (struct menu_item){duplicate(label), duplicate(detail), duplicate(data)};
}

void menu_free(struct menu *menu)
{
    for (size_t i = 0; i < menu->count; i++) {
        free(menu->items[i].label);
        free(menu->items[i].detail);
        free(menu->items[i].data);
    }
    free(menu->items);
    *menu = (struct menu){0};
}
