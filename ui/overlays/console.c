/* The : console. */
#include "ui/input/editor.h"
#include "ui/overlays/overlay.h"

#include <stdlib.h>
#include <string.h>

enum { LINE_LIMIT = 1000 };

static bool complete_action(const void *vocabulary, struct completion *completion,
                            char *const *words, size_t count, const char *partial)
{
    const struct action *action = count ? action_find(words[0]) : NULL;
    struct text taken = {0};
    for (size_t i = 0; count == 0 && i < ACTIONS; i++)
        completion_offer(completion, partial, actions[i].name);
    if (action && count == 1)
        action_words(action, vocabulary, &taken);
    completion_offer_words(completion, partial, text_string(&taken));
    text_free(&taken);
    return action != NULL;
}

static void draw_console(struct overlay *overlay, const struct view *view,
                         const struct layout *layout)
{
    size_t point;
    const char *line = editor_line(&point), *choices = editor_choices();
    struct canvas canvas = canvas_part(layout->line, 0, 2, 1, layout->line.width - 3),
                  body = layout->body;
    int caret = text_width(line) - text_width(line + point),
        start = LESSER(0, canvas.width - 1 - caret);
    (void)overlay;
    draw(layout->line, 0, 1, STYLE_KEY, ":");
    draw(canvas, 0, start, STYLE_PLAIN, "%s", line);
    view_put_caret(view, canvas, 0, start + caret);
    int rows = draw_wrapped(canvas_part(body, 0, 0, 0, body.width - 4), 0, STYLE_PLAIN, choices);
    if (rows == 0)
        return;
    int height = LESSER(rows + 2, body.height);
    struct canvas box =
        draw_box(canvas_part(body, body.height - height, 0, height, body.width), "");
    draw_wrapped(canvas_part(box, 0, 1, box.height, box.width - 2), 0, STYLE_PLAIN, choices);
}

/* The byte that readline knows a key by, or 0 for a key that would make it wait for another. */
static int readline_byte(int code, size_t length)
{
    static const int keys[][2] = {{K_UP, 'P'},   {K_DOWN, 'N'}, {K_LEFT, 'B'},  {K_RIGHT, 'F'},
                                  {K_HOME, 'A'}, {K_END, 'E'},  {K_DELETE, 'D'}};
    for (size_t i = 0; i < COUNT_OF(keys); i++)
        if (keys[i][0] == code)
            return code == K_DELETE && length == 0 ? 0 : CONTROL(keys[i][1]);
    if (code < ' ')
        return strchr("ABDEFIKMNPTUW", code + '@') ? code : 0;
    return code == K_BACKSPACE || (key_code_is_text(code) && length < LINE_LIMIT) ? code : 0;
}

static void console_key(struct overlay *overlay, const struct view *view,
                        const struct keypress *key, struct ui_requests *requests)
{
    size_t point, length = strlen(editor_line(&point));
    int byte = readline_byte(key->code, length);
    char *line = NULL;
    (void)overlay, (void)view;
    if (key->code == K_ESCAPE || (key->code == K_BACKSPACE && length == 0) ||
        (byte && editor_feed(byte, &line)))
        overlay_request_close(requests);
    if (line)
        request_add(requests, REQUEST_TYPED, "%s", line);
    free(line);
}

static void release(struct overlay *overlay)
{
    (void)overlay;
    editor_end();
}

struct overlay *console_new(const struct identity *identity, const struct vocabulary *vocabulary,
                            const char *start)
{
    static struct editor_host host = {complete_action};
    static const struct overlay kind = {
        draw_console,
        console_key,
        release,
        "\"Tab\"=complete;\"↑↓\"=history;\"Enter\"=run;\"Esc\"=leave;\"help\"=lists the verbs",
        .takes_text = true,
        .takes_line = true};
    host.owner = vocabulary;
    editor_start(identity, &host);
    editor_begin("");
    for (size_t i = 0; start[i] && i < LINE_LIMIT; i++)
        if (key_code_is_text((unsigned char)start[i]))
            editor_feed((unsigned char)start[i], &(char *){NULL});
    return overlay_new(&kind, sizeof kind);
}
