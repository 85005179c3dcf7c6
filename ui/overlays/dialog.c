/* Small boxes that ask one thing: yes or no, a value, or the password. */
#include "ui/overlays/overlay.h"

#include <stdlib.h>
#include <string.h>

struct dialog {
    struct overlay overlay;
    struct phrase prompt, text;
    bool hidden, fresh; /* fresh text is replaced by the first letter typed */
    answer_fn *done;
    char *data;
};

static void draw_dialog(struct ui *ui, struct overlay *overlay, const struct layout *layout)
{
    const struct dialog *dialog = (const struct dialog *)overlay;
    struct canvas panel = layout->panel;
    int width = LESSER(panel.width - 4, 60);
    int rows =
        draw_wrapped(canvas_part(panel, 0, 0, 0, width - 4), 0, STYLE_PLAIN, dialog->prompt.text);
    struct canvas box = draw_box(canvas_part(panel, (panel.height - rows - 4) / 2,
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
    overlay_put_caret(ui, inside, rows + 1, GREATER(end, 0));
}

static void finish(struct ui *ui, struct dialog *dialog)
{
    struct dialog kept = *dialog;
    dialog->data = NULL;
    overlay_close(ui);
    kept.done(ui, kept.data, kept.overlay.takes_text ? kept.text.text : NULL);
    free(kept.data);
}

static void question_key(struct ui *ui, struct overlay *overlay, const struct keypress *key)
{
    if (key->code == 'y' || key->code == 'Y') {
        finish(ui, (struct dialog *)overlay);
    } else if (key->code == 'n' || key->code == 'N' || key->code == 'q' || key->code == K_ESCAPE) {
        overlay_close(ui);
        ui_tell(ui, TONE_PLAIN, "nothing was changed");
    }
}

static void entry_key(struct ui *ui, struct overlay *overlay, const struct keypress *key)
{
    struct dialog *dialog = (struct dialog *)overlay;
    if (dialog->fresh && key_code_is_text(key->code))
        dialog->text.text[0] = '\0';
    dialog->fresh = false;
    if (key->code == K_ENTER)
        finish(ui, dialog);
    else if (key->code == K_ESCAPE)
        overlay_close(ui);
    else
        overlay_edit(&dialog->text, key);
}

static void release(struct overlay *overlay)
{
    free(((struct dialog *)overlay)->data);
}

static struct dialog *dialog_open(struct ui *ui, const struct overlay *kind, const char *prompt,
                                  answer_fn *done, const char *data)
{
    struct dialog *dialog = overlay_open(ui, kind, sizeof *dialog);
    dialog->prompt = phrase_of("%s", prompt);
    dialog->done = done;
    dialog->data = duplicate(data);
    return dialog;
}

void question_open(struct ui *ui, const char *question, answer_fn *yes, const char *data)
{
    static const struct overlay kind = {draw_dialog, question_key, release,
                                        .hints = "\"y\"=yes;\"n\"=no"};
    dialog_open(ui, &kind, question, yes, data);
}

static const struct overlay entry_kind = {draw_dialog, entry_key, release,
                                          "\"Enter\"=accept;\"Esc\"=leave", .takes_text = true};

void entry_open(struct ui *ui, const char *prompt, const char *initial, answer_fn *done,
                const char *data)
{
    struct dialog *dialog = dialog_open(ui, &entry_kind, prompt, done, data);
    dialog->text = phrase_of("%s", initial);
    dialog->fresh = true;
}

static void use_password(struct ui *ui, const char *data, const char *password)
{
    (void)data;
    session_set_password(ui->connection.session, password);
    poller_refresh(&ui->poller);
}

void password_open(struct ui *ui)
{
    ui->asked_password = true;
    dialog_open(ui, &entry_kind, "Projector password (not shown; it is in the Network menu)",
                use_password, "")
        ->hidden = true;
}
