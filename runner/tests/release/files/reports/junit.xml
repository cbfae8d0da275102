<?xml version="1.0" encoding="UTF-8"?>
<testsuites>
  <testsuite name="orthodox" tests="1" failures="1" errors="0" skipped="0" time="0.650">
    <properties>
      <property name="verdict" value="not conformant"/>
      <property name="target" value="gl"/>
      <property name="vendor" value="Mesa/X.org"/>
      <property name="renderer" value="llvmpipe (LLVM 15.0.6, 256 bits)"/>
      <property name="version" value="4.5 (Compatibility Profile) Mesa 22.3.6"/>
      <property name="suite.version" value="0.1.0"/>
      <property name="suite.hash" value="999cb40670ba9545"/>
    </properties>
    <testcase classname="mode.invalid" name="mode.invalid.texture0" time="0.065979"><failure type="Fail" message="mode.invalid: expected GL_INVALID_ENUM, but no error was raised">Fail mode.invalid.texture0: mode.invalid
  rule          MatrixMode answers any other value with INVALID_ENUM and keeps the old mode. (§2.5; ES §2.5)
  after         glMatrixMode(GL_MODELVIEW)
  call          glMatrixMode(GL_TEXTURE0)
  finding       expected GL_INVALID_ENUM, but no error was raised
</failure></testcase>
    <system-out>Verdict: not conformant
Command                          Result    Errors
glMatrixMode                     untested  WRONG     mishandles an invalid mode (fault 1)
glLoadIdentity +1 form           untested  untested
glLoadMatrixf +3 forms           untested  untested
glLoadTransposeMatrixf +5 forms  untested  untested
glMultMatrixf +3 forms           untested  untested
glMultTransposeMatrixf +5 forms  untested  untested
glRotatef +3 forms               untested  untested
glTranslatef +3 forms            untested  untested
glScalef +3 forms                untested  untested
glFrustum +1 form                untested  untested
glOrtho +1 form                  untested  untested
glPushMatrix +1 form             untested  untested
glPopMatrix +1 form              untested  untested
glActiveTexture +1 form          untested  untested
</system-out>
  </testsuite>
</testsuites>