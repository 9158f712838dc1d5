- id: ifcconncheck
  name: ifcconncheck
  description: Check the steel connections in IFC models
  entry: ifcconncheck
  language: python
  files: (?i)\.(ifc|ifczip)$
  # One run for all the files: it shares a loads table among them, and uses every core itself.
  require_serial: true
