import django.utils.timezone
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="Action",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("description", models.TextField(blank=True)),
                ("owner", models.CharField(blank=True, help_text="Who is responsible, member or not.", max_length=200)),
                ("due_date", models.DateField(blank=True, null=True)),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("open", "Open"),
                            ("in_progress", "In progress"),
                            ("done", "Done"),
                            ("cancelled", "Cancelled"),
                        ],
                        default="open",
                        max_length=12,
                    ),
                ),
                ("evidence", models.TextField(blank=True)),
                (
                    "ratings_after",
                    models.JSONField(blank=True, default=dict, help_text="The re-rating, by factor key."),
                ),
                (
                    "applied_at",
                    models.DateTimeField(
                        blank=True, help_text="When the re-rating went into the worksheet.", null=True
                    ),
                ),
                (
                    "ratings_before",
                    models.JSONField(
                        blank=True,
                        default=dict,
                        help_text="The row's ratings in use just before that, as numbers by factor key.",
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1)),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Change",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
                ("request_id", models.CharField(blank=True, max_length=32)),
                (
                    "event",
                    models.CharField(
                        help_text="What happened to which kind of thing: `failure_mode.updated`.", max_length=40
                    ),
                ),
                ("subject", models.TextField(help_text="Which one, as it was named at the time.")),
                ("before", models.JSONField(blank=True, default=dict)),
                ("after", models.JSONField(blank=True, default=dict)),
            ],
            options={
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="Factor",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("key", models.CharField(max_length=12)),
                ("name", models.CharField(max_length=80)),
                ("position", models.PositiveSmallIntegerField()),
                ("lower_is_riskier", models.BooleanField(default=False)),
                ("scale_definition", models.JSONField()),
            ],
            options={
                "ordering": ["position", "id"],
            },
        ),
        migrations.CreateModel(
            name="FailureMode",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("code", models.CharField(max_length=100)),
                ("name", models.TextField()),
                ("item", models.TextField(blank=True)),
                ("function", models.TextField(blank=True)),
                ("effect", models.TextField(blank=True)),
                ("cause", models.TextField(blank=True)),
                ("prevention", models.TextField(blank=True)),
                ("detection_controls", models.TextField(blank=True)),
                (
                    "extra",
                    models.JSONField(blank=True, default=dict, help_text="Text of the other columns, by their titles."),
                ),
                (
                    "ratings",
                    models.JSONField(blank=True, default=dict, help_text="Agreed numbers or term keys, by factor key."),
                ),
                (
                    "repairability_grades",
                    models.JSONField(blank=True, default=list, help_text="The twelve grades behind RI."),
                ),
                (
                    "failure_counts",
                    models.JSONField(blank=True, default=list, help_text="[period, count] pairs, in order."),
                ),
                ("position", models.IntegerField(default=0)),
                ("version", models.PositiveIntegerField(default=1)),
                ("deleted_at", models.DateTimeField(blank=True, null=True)),
            ],
            options={
                "ordering": ["position", "id"],
            },
        ),
        migrations.CreateModel(
            name="Member",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "role",
                    models.CharField(
                        choices=[("owner", "Owner"), ("editor", "Editor"), ("expert", "Expert"), ("viewer", "Viewer")],
                        max_length=10,
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Project",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=200)),
                ("description", models.TextField(blank=True)),
                ("reference", models.CharField(blank=True, help_text="The FMEA's document number.", max_length=200)),
                ("credit", models.TextField(blank=True, help_text="Where an example's data comes from.")),
                (
                    "extra_columns",
                    models.JSONField(blank=True, default=list, help_text="The other imported columns, in order."),
                ),
                (
                    "data_version",
                    models.PositiveIntegerField(
                        default=0, help_text="Rises with each change to the worksheet or ratings."
                    ),
                ),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("changed_at", models.DateTimeField(default=django.utils.timezone.now)),
            ],
            options={
                "ordering": ["-changed_at", "-id"],
            },
        ),
        migrations.CreateModel(
            name="Revision",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=200)),
                ("note", models.TextField(blank=True)),
                ("content", models.JSONField()),
                ("data_version", models.PositiveIntegerField()),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("approved_at", models.DateTimeField(blank=True, null=True)),
            ],
            options={
                "ordering": ["-id"],
            },
        ),
    ]
