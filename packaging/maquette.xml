<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-maquette-project">
    <comment>Maquette project</comment>
    <icon name="maquette"/>
    <sub-class-of type="application/vnd.sqlite3"/>
    <glob pattern="*.maq"/>
    <magic priority="70">
      <match type="string" offset="0" value="SQLite format 3">
        <match type="string" offset="68" value="MAQT"/>
      </match>
    </magic>
  </mime-type>
  <!-- Debian 12 has no type for STEP yet. -->
  <mime-type type="model/step">
    <comment>STEP model</comment>
    <glob pattern="*.step"/>
    <glob pattern="*.stp"/>
    <magic priority="60">
      <match type="string" offset="0" value="ISO-10303-21;"/>
    </magic>
  </mime-type>
</mime-info>
