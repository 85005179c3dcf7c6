/* Small boxes that ask one thing: yes or no, a value, or the password. */
#include "base/portable.h"
#include "ui/overlays/overlay.h"

#include <stdlib.h>
#include <string.h>

struct dialog {
    struct overlay overlay;
    struct phrase prompt, text;
    bool hidden, fresh; /* fresh text is replaced by the first letter typed */
    enum request_kind then;
    char *data;
    size_t longest;
};

static void draw_dialog(struct overlay *overlay, const struct view *view,
                        const struct layout *layout)
{
    const struct dialog *dialog = (const struct dialog *)overlay;
    struct canvas panel = layout->panel;
    int width = LESSER(panel.width - 4, 60);
    int rows =
        draw_wrapped(canvas_part(panel, 0, 0, 0, width - 4), 0, STYLE_PLAIN, dialog->prompt.text);
    struct canvas box =
        draw_box(canvas_part(panel,
                             dialog->then == REQUEST_ANSWER ? panel.height - rows - 5
                                                            : (panel.height - rows - 4) / 2,
                             (panel.width - width) / 2, rows + 4, width),
                 "");
    struct canvas inside = canvas_part(box, 0, 1, box.height, box.width - 2);
    draw_wrapped(inside, 0, STYLE_TITLE, dialog->prompt.text);
    if (!overlay->takes_text) {
        draw(inside, rows + 1, 0, STYLE_KEY, "y/n");
        return;
    }
    int length = text_width(dialog->text.text), start = LESSER(0, inside.width - 1 - length);
    int end = dialog->hidden
                  ? start
                  : draw(inside, rows + 1, start, dialog->fresh ? STYLE_LIT : STYLE_PLAIN, "%s",
                         dialog->text.text);
    view_put_caret(view, inside, rows + 1, GREATER(end, 0));
}

static void finish(const struct dialog *dialog, struct ui_requests *requests)
{
    overlay_request_close(requests);
    if (dialog->then != REQUEST_TYPED) {
        request_add(requests, dialog->then, "%s",
                    dialog->overlay.takes_text ? dialog->text.text : dialog->data);
        return;
    }
    char *rest = dialog->data;
    for (const char *line; (line = cut_at(&rest, "\n"));) {
        if (dialog->overlay.takes_text)
            request_command_with(requests, line, dialog->text.text);
        else
            request_add(requests, REQUEST_TYPED, "%s", line);
        requests->items[requests->count - 1].joins_previous =
            dialog->overlay.takes_text && line != dialog->data;
    }
}

static void question_key(struct overlay *overlay, const struct view *view,
                         const struct keypress *key, struct ui_requests *requests)
{
    (void)view;
    if (key->code == 'y' || key->code == 'Y') {
        finish((struct dialog *)overlay, requests);
    } else if (key->code == 'n' || key->code == 'N' || key->code == 'q' || key->code == K_ESCAPE) {
        overlay_request_close(requests);
        request_add(requests, REQUEST_TELL, "nothing was changed");
    }
}

static void entry_key(struct overlay *overlay, const struct view *view, const struct keypress *key,
                      struct ui_requests *requests)
{
    struct dialog *dialog = (struct dialog *)overlay;
    if (dialog->fresh && key_code_is_text(key->code))
        dialog->text.text[0] = '\0';
    dialog->fresh = false;
    (void)view;
    if (key->code == K_ENTER)
        finish(dialog, requests);
    else if (key->code == K_ESCAPE && dialog->then == REQUEST_ANSWER)
        request_add(requests, REQUEST_KEYED, "cancel");
    else if (key->code == K_ESCAPE)
        overlay_request_close(requests);
    else if (dialog->longest && key_code_is_text(key->code) &&
             strlen(dialog->text.text) >= dialog->longest)
        request_add(requests, REQUEST_COMPLAIN, "it has room for %zu characters", dialog->longest);
    else
        overlay_edit(&dialog->text, key);
}

static void release(struct overlay *overlay)
{
    free(((struct dialog *)overlay)->data);
}

struct overlay *dialog_new(const struct ui_request *request)
{
    static const struct overlay question = {draw_dialog, question_key, release,
                                            .hints = "\"y\"=yes;\"n\"=no"};
    static const struct overlay entry = {draw_dialog, entry_key, release,
                                         "\"Enter\"=accept;\"Esc\"=leave", .takes_text = true};
    struct dialog *dialog =
        overlay_new(request->kind == REQUEST_QUESTION ? &question : &entry, sizeof *dialog);
    *dialog = (struct dialog){dialog->overlay,
                              request->prompt,
                              request->initial,
                              request->then == REQUEST_USE_PASSWORD,
                              true,
                              request->then,
                              duplicate(request->text),
                              request->longest};
    return &dialog->overlay;
}
