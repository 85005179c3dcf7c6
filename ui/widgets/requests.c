#include "ui/widgets/requests.h"

#include "format/user/script.h"

#include <ctype.h>
#include <stdlib.h>

struct ui_request *request_add(struct ui_requests *requests, enum request_kind kind,
                               const char *format, ...)
{
    struct text text = {0};
    va_list args;
    va_start(args, format);
    text_add(&text, "", 0);
    text_vprintf(&text, format, args);
    va_end(args);
    requests->items = grow(requests->items, requests->count, sizeof *requests->items);
    requests->items[requests->count] = (struct ui_request){kind, REQUEST_TYPED, text.data};
    return &requests->items[requests->count++];
}

void request_command_with(struct ui_requests *requests, const char *prefix, const char *word)
{
    struct text quoted = {0};
    script_quote(&quoted, word);
    request_add(requests, REQUEST_TYPED, "%s %s%s", prefix,
                *word == '-' && !isdigit((unsigned char)word[1]) ? "-- " : "", quoted.data);
    text_free(&quoted);
}

void request_question(struct ui_requests *requests, const char *prompt, enum request_kind then,
                      const char *text)
{
    struct ui_request *request = request_add(requests, REQUEST_QUESTION, "%s", text);
    request->prompt = phrase_of("%s", prompt);
    request->then = then;
}

void request_entry(struct ui_requests *requests, const char *prompt, const char *initial,
                   enum request_kind then, const char *text)
{
    struct ui_request *request = request_add(requests, REQUEST_ENTRY, "%s", text);
    request->prompt = phrase_of("%s", prompt);
    request->initial = phrase_of("%s", initial);
    request->then = then;
}

void request_report(struct ui_requests *requests, const char *command)
{
    struct text line = {0};
    text_printf(&line, "%s --output", command);
    request_entry(requests, "Write the report to this file? Esc leaves it for later.",
                  phrase_of_now("report-%Y-%m-%d-%H%M.html").text, REQUEST_TYPED, line.data);
    text_free(&line);
}

struct menu *request_menu(struct ui_requests *requests, const char *title)
{
    return &request_add(requests, REQUEST_MENU, "%s", title)->menu;
}

void requests_free(struct ui_requests *requests)
{
    for (size_t i = 0; i < requests->count; i++) {
        free(requests->items[i].text);
        menu_free(&requests->items[i].menu);
    }
    free(requests->items);
    *requests = (struct ui_requests){0};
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
    text_free(&menu->preface);
    for (size_t i = 0; i < menu->count; i++) {
        free(menu->items[i].label);
        free(menu->items[i].detail);
        free(menu->items[i].data);
    }
    free(menu->items);
    *menu = (struct menu){0};
}
