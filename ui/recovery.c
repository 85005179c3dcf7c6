#include "ui/recovery.h"

#include "command/unfinished.h"

#include <string.h>

static void offer(struct ui *ui, const char *warning)
{
    struct menu menu = {0};
    menu_add(&menu, "Recover", "put the old values back", "recover", true);
    menu_add(&menu, "Keep", "accept the projector as it is", "recover --keep", false);
    ui_open(ui, picker_new(phrase_of("%.*s", (int)strcspn(warning, ","), warning).text, &menu,
                           REQUEST_CONFIRMED));
    ui_tell(ui, TONE_BAD, "the projector may be left changed; until you choose, no job will write");
    task_poke(ui->task);
}

static void look(void *argument)
{
    struct ui *ui = argument;
    const struct session_status *status = session_status(ui->connection.session);
    for (unsigned looked_at = 0;
         task_sleep(ui->loop, looked_at && !ui->recovery.due ? SECONDS(5) : MS(100));) {
        if (status->health != HEALTH_UP || ui->overlay || ui->queue.running ||
            (looked_at == status->recoveries && !ui->recovery.due))
            continue;
        looked_at = status->recoveries;
        ui->recovery.due = false;
        struct error warning;
        const enum record_owner owner = unfinished_warning(&ui->context, &warning);
        if (owner == RECORD_OURS && !task_cancelled(ui->loop))
            offer(ui, warning.text);
        else if (owner == RECORD_PERHAPS_OURS)
            caution(&ui->context, "%s", warning.text);
    }
}

void recovery_start(struct ui *ui)
{
    ui->recovery.task = task_start(ui->loop, look, ui);
}

void recovery_look_again(struct ui *ui)
{
    ui->recovery.due = true;
}

void recovery_stop(struct ui *ui)
{
    task_stop(ui->recovery.task);
    ui->recovery.task = NULL;
}
