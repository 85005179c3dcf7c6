#include "ui/ui.h"

void ui_tell(struct ui *ui, enum tone tone, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    vsnprintf(ui->message.text, sizeof ui->message.text, format, args);
    va_end(args);
    ui->message.tone = tone;
    task_poke(ui->task);
}

void ui_add_spot(struct ui *ui, struct canvas area, const char *format, ...)
{
    if (ui->spot_count == SPOTS_MAX)
        return;
    struct spot *spot = &ui->spots[ui->spot_count++];
    va_list args;
    va_start(args, format);
    vsnprintf(spot->command, sizeof spot->command, format, args);
    va_end(args);
    spot->area = area;
}

void ui_repaint_at(struct ui *ui, usec when)
{
    ui->repaint_at = LESSER(ui->repaint_at, when);
}
