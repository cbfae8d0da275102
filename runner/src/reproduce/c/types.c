typedef unsigned int GLenum, GLbitfield, GLuint;
typedef int GLint, GLfixed;
typedef unsigned char GLboolean, GLubyte;
typedef float GLfloat;
typedef double GLdouble;
