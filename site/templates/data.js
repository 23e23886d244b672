crittablesData.receive({{ address | tojson }},{{ data | tojson }});
