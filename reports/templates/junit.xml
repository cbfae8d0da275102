<?xml version="1.0" encoding="UTF-8"?>
<testsuites>
  <testsuite name="orthodox" tests="{{ tests.len() }}" failures="{{ self.count("failure") }}" errors="{{ self.count("error") }}" skipped="{{ self.count("skipped") }}" time="{{ "{:.3}"|format(results.run.seconds) }}">
    <properties>
      {%- for (name, value) in properties %}
      <property name="{{ name }}" value="{{ value }}"/>
      {%- endfor %}
    </properties>
    {%- for test in tests %}
    <testcase classname="{{ test.group }}" name="{{ test.name }}" time="{{ "{:.6}"|format(test.seconds) }}">
      {%- if let Some(element) = test.element -%}
      <{{ element }} {% if *element != "skipped" %}type="{{ test.label }}" {% endif %}message="{{ test.message }}">{{ test.detail }}</{{ element }}>
      {%- else if test.label != "Pass" -%}
      <system-out>{{ test.label }}{{ "\n" }}{{ test.detail }}</system-out>
      {%- endif -%}
    </testcase>
    {%- endfor %}
    <system-out>{{ summary }}</system-out>
  </testsuite>
</testsuites>
