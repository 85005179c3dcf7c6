AC_INIT([dila], [1.0])
AC_CONFIG_SRCDIR([cli/main.c])
AC_CONFIG_AUX_DIR([build-aux])
AM_INIT_AUTOMAKE([foreign subdir-objects tar-ustar -Wall -Wno-portability])
AM_SILENT_RULES([yes])

AC_PROG_CC
AC_PROG_AWK
AM_PROG_AR
AC_PROG_RANLIB
AC_SYS_LARGEFILE
PKG_PROG_PKG_CONFIG

AC_SEARCH_LIBS([pow], [m])
AC_SEARCH_LIBS([dlopen], [dl])
AC_SEARCH_LIBS([pthread_create], [pthread])

AC_ARG_ENABLE([extensions],
  [AS_HELP_STRING([--disable-extensions], [use every fallback, as on a system with POSIX alone])])
AS_IF([test "x$enable_extensions" != xno], [
  AC_CHECK_FUNCS([flock makecontext])
  AC_CHECK_DECLS([MSG_NOSIGNAL, MAP_ANONYMOUS], [], [], [[
#include <sys/mman.h>
#include <sys/socket.h>]])])

AS_IF([test "x$ac_cv_func_makecontext" != xyes], [
  PKG_CHECK_MODULES([UCONTEXT], [libucontext], [
    AC_DEFINE([HAVE_LIBUCONTEXT], [1], [Tasks switch through libucontext.])
    LIBS="$UCONTEXT_LIBS $LIBS"
  ], [AC_DEFINE([FIBERS_ON_THREADS], [1], [Tasks are threads that take turns.])])])

PKG_CHECK_MODULES([CORE], [libserialport libcjson libmd lcms2 expat])
# Loaded on demand: see src/measure/http_library.h. macOS does not search Homebrew's folder.
PKG_CHECK_MODULES([HTTP], [libmicrohttpd >= 0.9.71])
http_library=$($PKG_CONFIG --variable=libdir libmicrohttpd)/libmicrohttpd.12.dylib
test -f "$http_library" || http_library=libmicrohttpd.so.12
AC_DEFINE_UNQUOTED([HTTP_LIBRARY_FILE], ["$http_library"], [What dlopen loads libmicrohttpd by.])
PKG_CHECK_MODULES([TERMINAL], [ncursesw readline])
PKG_CHECK_MODULES([CMOCKA], [cmocka], [], [AC_MSG_WARN([cmocka is missing, so "make check" will not build])])
AC_PATH_PROG([PYTHON], [python3], [python3])

AC_ARG_WITH([zsh-completions],
  [AS_HELP_STRING([--with-zsh-completions=DIR], [where zsh looks @<:@DATADIR/zsh/site-functions@:>@])],
  [], [with_zsh_completions='${datadir}/zsh/site-functions'])
AC_SUBST([zshdir], [$with_zsh_completions])

AC_CONFIG_FILES([Makefile])
AC_OUTPUT
