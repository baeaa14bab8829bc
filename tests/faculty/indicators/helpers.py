"""Small fictional faculties whose deficits can be worked out by hand."""

from tests.support import table

GRANTED_HEADER = "Ronda,Departamento,Área,Dedicación,Cantidad,Estado"


def faculty(**sections):
    """Return departments of ten professors, each with one course of so many full sections.

    A section has 15 weighted hours, which is half a professor, so 20 leave no deficit.
    """
    sheets = {
        "Profesores": table("Fecha de ingreso,Dedicación,Estado,Carga administrativa,Departamento"),
        "Materias": table("Código,Departamento,HCT,Límite"),
        "Inscritos": table("Código,Inscritos"),
        "Actividades": table("Departamento,Año,PAD,POAD,PAI,PAEX,PAM,PAA"),
        "Constantes": table("""
            Parámetro,Valor
            Cargos disponibles,4
            Redondeo,por turnos
            Tipos de cargo,DE"""),
    }
    for name, count in sections.items():
        sheets["Profesores"] += [[f"{2005 + n}-03-01", "DE", "activo", 0, name] for n in range(10)]
        sheets["Materias"].append([name, name, 5, 40])
        sheets["Inscritos"].append([name, 40 * count])
        sheets["Actividades"].append([name, 2025, 60, 20, 10, 5, 0, 5])
    return sheets


def with_courses(sheets, department, students):
    """Add a course of 15 weighted hours for each number of students."""
    for number, enrolled in enumerate(students):
        sheets["Materias"].append([f"{department}{number}", department, 5, 40])
        sheets["Inscritos"].append([f"{department}{number}", enrolled])
    return sheets


def with_people(sheets, department, header, values):
    """Set a cell of the department's first professors."""
    column = sheets["Profesores"][0].index(header)
    own = [row for row in sheets["Profesores"] if department in row]
    for row, value in zip(own, values, strict=False):
        row[column] = value
    return sheets


def granted(rows):
    return {"Otorgados": table(f"{GRANTED_HEADER}\n{rows.strip()}")}


def all_three():
    """Return a faculty with leave, tiny courses and open contests, and the constants for them.

    Alfa needs 14 and has 10, with 1.5 in contest: R = 2.5. Beta's full sections need 12, and its
    four courses of 2 students 4 · 2/5 · ½ = 0.8. Its 3 on leave do not count: R = 2.8.
    """
    sheets = with_courses(faculty(Alfa=28, Beta=24), "Beta", [2] * 4)
    with_people(sheets, "Beta", "Estado", ["mejoramiento"] * 3)
    sheets["Constantes"] += [["Mejoramiento", "suplencias"], ["Mínimo de alumnos", 5]]
    return sheets | granted("""
        2024,Alfa,,DE,1,en concurso
        2024,Alfa,,MT,1,en concurso
        2023,Beta,,DE,2,ocupado""")
