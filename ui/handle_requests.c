#include "ui/handle_requests.h"

#include "catalog/setting.h"
#include "ui/command_line.h"
#include "ui/start.h"

static void edit_table(struct ui *ui, const struct setting *table)
{
    const struct view view = ui_view(ui);
    struct overlay *editor =
        setting_is_gamma_table(table) ? curve_editor_new(&view) : grid_editor_new(table);
    if (editor)
        ui_open(ui, editor);
    else
        ui_tell(ui, TONE_BAD,
                "the Gamma panel has not read the tables: they need a custom bank, with "
                "gamma-value on import");
}

static void handle(struct ui *ui, struct ui_request *request, struct ui_requests *more)
{
    switch (request->kind) {
    case REQUEST_KEYED:
    case REQUEST_TYPED:
    case REQUEST_CONFIRMED:
        command_line_start(ui, request, handle_requests);
        break;
    case REQUEST_TELL:
    case REQUEST_COMPLAIN:
        ui_tell(ui, request->kind == REQUEST_TELL ? TONE_PLAIN : TONE_BAD, "%s", request->text);
        break;
    case REQUEST_CLOSE:
        ui_close(ui, ui->overlay);
        break;
    case REQUEST_QUESTION:
    case REQUEST_ENTRY:
        ui_open(ui, dialog_new(request));
        break;
    case REQUEST_MENU:
        ui_open(ui, picker_new(request->text, &request->menu, request->then));
        break;
    case REQUEST_EDIT_TABLE:
        edit_table(ui, setting_named(request->text));
        break;
    case REQUEST_USE_PASSWORD:
        session_set_password(ui->connection.session, request->text);
        poller_refresh(&ui->poller);
        break;
    case REQUEST_ANSWER:
        if (ui->line.answer)
            *ui->line.answer = phrase_of("%s", request->text);
        ui->line.answer = NULL;
        task_poke(ui->line.asker);
        break;
    case REQUEST_START:
        start_choose(ui, request->text, more);
        break;
    }
}

void handle_requests(struct ui *ui, struct ui_requests *requests)
{
    for (size_t i = 0; i < requests->count; i++) {
        struct ui_requests more = {0};
        handle(ui, &requests->items[i], &more);
        handle_requests(ui, &more);
    }
    requests_free(requests);
}
