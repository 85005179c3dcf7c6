/* Preloaded by tests, to give a pseudo-terminal modem lines and the manners of an infrared sender.
 */
#include <dlfcn.h>
#include <linux/lirc.h>
#include <stdarg.h>
#include <string.h>
#include <sys/ioctl.h>

int ioctl(int fd, unsigned long request, ...)
{
    va_list args;
    va_start(args, request);
    unsigned *argument = va_arg(args, unsigned *);
    va_end(args);
    switch (request) {
    case TIOCMGET:
        *argument = 0;
        return 0;
    case LIRC_GET_FEATURES:
        *argument = LIRC_CAN_SEND_PULSE | LIRC_CAN_SET_SEND_CARRIER;
        return 0;
    case LIRC_SET_SEND_MODE:
        return *argument == LIRC_MODE_PULSE ? 0 : -1;
    case TIOCMBIS:
    case TIOCMBIC:
    case LIRC_SET_SEND_CARRIER:
        return 0;
    default: {
        int (*real)(int, unsigned long, ...);
        void *symbol = dlsym(RTLD_NEXT, "ioctl");
        memcpy(&real, &symbol, sizeof real);
        return real(fd, request, argument);
    }
    }
}
