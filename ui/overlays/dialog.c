/* Small boxes that ask one thing: yes or no, a value, or the password. */
#include "base/portable.h"
#include "ui/overlays/overlay.h"

#include <stdlib.h>
#include <string.h>

struct dialog {
    struct overlay overlay;
    struct phrase prompt, text;
    bool hidden, fresh; /* fresh text is replaced by the first letter typed */
    enum wish_kind then;
    char *data;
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
                             dialog->then == WISH_ANSWER ? panel.height - rows - 5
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

static void finish(const struct dialog *dialog, struct wishes *wishes)
{
    overlay_wish_close(wishes);
    if (!dialog->overlay.takes_text || dialog->then != WISH_TYPED) {
        wish_for(wishes, dialog->then, "%s",
                 dialog->overlay.takes_text ? dialog->text.text : dialog->data);
        return;
    }
    char *rest = dialog->data;
    for (const char *prefix; (prefix = cut_at(&rest, "\n"));)
        wish_command_with(wishes, prefix, dialog->text.text);
}

static void question_key(struct overlay *overlay, const struct view *view,
                         const struct keypress *key, struct wishes *wishes)
{
    (void)view;
    if (key->code == 'y' || key->code == 'Y') {
        finish((struct dialog *)overlay, wishes);
    } else if (key->code == 'n' || key->code == 'N' || key->code == 'q' || key->code == K_ESCAPE) {
        overlay_wish_close(wishes);
        wish_for(wishes, WISH_TELL, "nothing was changed");
    }
}

static void entry_key(struct overlay *overlay, const struct view *view, const struct keypress *key,
                      struct wishes *wishes)
{
    struct dialog *dialog = (struct dialog *)overlay;
    if (dialog->fresh && key_code_is_text(key->code))
        dialog->text.text[0] = '\0';
    dialog->fresh = false;
    (void)view;
    if (key->code == K_ENTER)
        finish(dialog, wishes);
    else if (key->code == K_ESCAPE && dialog->then == WISH_ANSWER)
        wish_for(wishes, WISH_KEYED, "cancel");
    else if (key->code == K_ESCAPE)
        overlay_wish_close(wishes);
    else
        overlay_edit(&dialog->text, key);
}

static void release(struct overlay *overlay)
{
    free(((struct dialog *)overlay)->data);
}

struct overlay *dialog_new(const struct wish *wish)
{
    static const struct overlay question = {draw_dialog, question_key, release,
                                            .hints = "\"y\"=yes;\"n\"=no"};
    static const struct overlay entry = {draw_dialog, entry_key, release,
                                         "\"Enter\"=accept;\"Esc\"=leave", .takes_text = true};
    struct dialog *dialog =
        overlay_new(wish->kind == WISH_QUESTION ? &question : &entry, sizeof *dialog);
    *dialog = (struct dialog){
        dialog->overlay, wish->prompt,         wish->initial, wish->then == WISH_USE_PASSWORD, true,
        wish->then,      duplicate(wish->text)};
    return &dialog->overlay;
}
