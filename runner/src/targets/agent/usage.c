/* The Orthodox agent: replays tapes on a GL implementation and reports what it observed.
 * Written by `orthodox agent`. Licence: MIT OR Apache-2.0.
 *
 * Link this C99 file to the implementation and to two functions of your own:
 *
 *     int orthodox_create_context(void);    makes a fresh context current; non-zero on success
 *     void orthodox_destroy_context(void);
 *
 * If glGetFloatv cannot report the matrices, you may add a third, which does that in its place:
 *
 *     void orthodox_get_matrix(GLenum name, GLfloat *m);    name: GL_MODELVIEW_MATRIX and so on
 *
 * `orthodox agent --context` writes the first two for EGL, GLX, OSMesa, SDL 2, WGL and Emscripten.
 *
 * Give the context a 32 x 32 RGBA8 frame without multisampling, if you can. Then:
 *
 *     orthodox run --target exec:./agent    live, on stdin and stdout
 *     ./agent TAPES TRANSCRIPT              through files; see `orthodox tapes --help`
 *     ./agent TAPES TRANSCRIPT --resume     goes on past a crash; with none, starts anew
 *
 * GL's functions are weak symbols where the compiler has them, so any may be absent. A weak symbol
 * alone does not draw in a library: use -Wl,--whole-archive or -Wl,--no-as-needed for that.
 *
 *     -DORTHODOX_HAS_glRotatef       links to that function in the ordinary way (one for each)
 *     -DORTHODOX_GET_PROC_ADDRESS    first asks your orthodox_get_proc_address, declared below
 *     -DORTHODOX_MAKE_CURRENT        gets further contexts from your orthodox_make_current
 *     -DORTHODOX_THREADS             with that and orthodox_release_context, moves one to a pthread
 *     -DORTHODOX_NO_WEAK             uses no weak symbols
 *     -DORTHODOX_APIENTRY=__stdcall  sets the calling convention of GL's functions
 *     -DORTHODOX_NO_MAIN             leaves main to you; it calls orthodox_serve, declared below
 *     -DORTHODOX_DOUBLE=float        is for a GL whose header makes GLdouble a float
 */
