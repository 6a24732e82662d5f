from django.db import migrations, models


def ask_for_trials(apps, schema_editor):
    drafts = apps.get_model("cards", "Revision").objects.filter(status="draft", run_state="done")
    drafts.exclude(fault_source="typed").update(is_trial_due=True)


class Migration(migrations.Migration):
    dependencies = [("cards", "0003_upgrade")]

    operations = [
        migrations.AddField("revision", "armed", models.CharField(default="", max_length=32)),
        migrations.AddField("revision", "trial_ticket", models.CharField(default="", max_length=32)),
        migrations.AddField("revision", "is_trial_due", models.BooleanField(db_index=True, default=False)),
        migrations.RunPython(ask_for_trials, migrations.RunPython.noop),
    ]
