<?xml version="1.0" encoding="UTF-8" standalone="yes"?>
<customUI xmlns="http://schemas.microsoft.com/office/2009/07/customui">
  <ribbon>
    <tabs>
      <tab id="claustro" label="Claustro">
        <group id="claustroData" label="Datos">
          <menu id="claustroNew" label="Nuevo libro" size="large" imageMso="FileNew"
                screentip="Nuevo libro"
                supertip="Crea un libro con las hojas, las listas y las reglas que Claustro necesita.">
            <button id="claustroNewBlank" label="Cargos, en blanco" imageMso="FileNew"
                    onAction="ClaustroNewBlank" screentip="Libro en blanco"
                    supertip="Un libro para los datos de su facultad."/>
            <button id="claustroNewExample" label="Cargos, con ejemplo" imageMso="FileOpen"
                    onAction="ClaustroNewExample" screentip="Libro con ejemplo"
                    supertip="Un libro con una facultad ficticia, listo para calcular."/>
            <button id="claustroNewBlankGoals" label="Metas, en blanco" imageMso="FileNew"
                    onAction="ClaustroNewBlankGoals" screentip="Libro de metas en blanco"
                    supertip="Un libro para planificar la planta de su universidad."/>
            <button id="claustroNewExampleGoals" label="Metas, con ejemplo" imageMso="FileOpen"
                    onAction="ClaustroNewExampleGoals" screentip="Libro de metas con ejemplo"
                    supertip="Un libro con una universidad ficticia de tres departamentos."/>
          </menu>
          <button id="claustroImport" label="Importar CSV" size="large" imageMso="ImportTextFile"
                  onAction="ClaustroImport" screentip="Importar CSV"
                  supertip="Crea un libro con los archivos CSV que elija, llamados como las hojas: Profesores, Materias, etc. No cambia ningún libro abierto."/>
          <button id="claustroValidate" label="Validar datos" size="large" imageMso="DataValidation"
                  onAction="ClaustroValidate" screentip="Validar datos"
                  supertip="Busca errores en los datos y dice si los resultados están al día."/>
        </group>
        <group id="claustroJobs" label="Calcular">
          <button id="claustroAllocate" label="Asignar cargos" size="large" imageMso="CalculateNow"
                  onAction="ClaustroAllocate" screentip="Asignar cargos"
                  supertip="Reparte los cargos disponibles entre los departamentos y escribe el informe en este libro."/>
          <button id="claustroPlan" label="Planificar por metas" size="large" imageMso="CalculateSheet"
                  onAction="ClaustroPlan" screentip="Planificar por metas"
                  supertip="Calcula la planta que mejor cumple las metas y cuánto cuesta, o dice por qué no hay ninguna."/>
        </group>
        <group id="claustroSupport" label="Ayuda">
          <button id="claustroHelp" label="Ayuda" size="large" imageMso="Help"
                  onAction="ClaustroHelp" screentip="Ayuda"
                  supertip="Abre la guía de uso en el navegador. No necesita conexión."/>
        </group>
      </tab>
    </tabs>
  </ribbon>
</customUI>
